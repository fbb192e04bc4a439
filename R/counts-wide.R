# A fixed factor of many levels is "wide". Its columns are nearly all zeros, so they are never made.
# The engine takes it as it takes a random term, by each row's level, and so at a cost that follows
# the rows. `counts-wide-priors.R` gives it the prior that its columns would have had.

widest_dense_factor <- 32

#' The names of a frame's wide factors
#'
#' Each is a term of its own and in no other, and has a column of 0s and 1s for each level.
#'
#' @param frame (`data.frame`) A model frame.
#' @noRd
wide_factors <- function(frame) {
  terms <- attr(frame, "terms")
  uses <- attr(terms, "factors")
  names(frame)[vapply(seq_along(frame), function(j) {
    x <- frame[[j]]
    is.factor(x) && length(uses) > 0 && sum(tabulate(x) > 0) > widest_dense_factor &&
      identical(attr(terms, "order")[uses[j, ] > 0], 1L) &&
      identical(attr(x, "contrasts") %||% getOption("contrasts")[[1 + is.ordered(x)]], treatment)
  }, NA)]
}

treatment <- "contr.treatment"

# With two levels in place of each wide factor's, `model.matrix()` codes all else as it would have.
with_stand_ins <- function(frame, names) {
  stand_in <- structure(rep_len(1:2, nrow(frame)), levels = c("1", "2"), class = "factor")
  for (name in names) frame[[name]] <- structure(stand_in, contrasts = treatment)
  frame
}

#' Like `model_design()`, without the columns of wide factors
#'
#' @param frame (`data.frame`) A model frame.
#' @param names (`character`) From `wide_factors()`.
#' @return Also the `names` of all coefficients; the one that each column of `x` is `at`; and for
#'   each `wide` factor, each row's level as `index`, and the coefficient that each level is `at`,
#'   which for a baseline is `NA`.
#' @noRd
wide_design <- function(frame, names) {
  design <- model_design(with_stand_ins(frame, names))
  uses <- attr(design$terms, "factors")
  columns <- as.list(colnames(design$x))
  stand_ins <- lapply(match(names, names(frame)), function(j) {
    which(design$assign == which(uses[j, ] > 0))
  })
  factors <- lapply(frame[names], droplevels)
  for (k in seq_along(names)) {
    own <- stand_ins[[k]]
    levels <- levels(factors[[k]])
    if (length(own) == 1) levels <- levels[-1]
    columns[own] <- list(paste0(sub(".$", "", columns[[own[1]]]), levels), NULL)[seq_along(own)]
  }
  first <- cumsum(lengths(columns)) - lengths(columns) + 1L
  design$wide <- Map(function(factor, own) {
    at <- first[own[1]] - 1L + seq_along(columns[[own[1]]])
    list(index = as.integer(factor), at = c(if (length(own) == 1) NA, at))
  }, factors, stand_ins)
  design$levels[names] <- lapply(factors, levels)
  design$names <- unlist(columns)
  design$kept <- setdiff(seq_along(columns), unlist(stand_ins))
  design$x <- design$x[, design$kept, drop = FALSE]
  design[c("at", "assign")] <- list(first[design$kept], design$assign[design$kept])
  design
}

#' Give a part a column of 1s, if a wide factor with no baseline stands in for its intercept
#'
#' The default prior has an overall level. The column is reported within each of the factor's
#' coefficients, and is `at` the first of them.
#'
#' @param part (`list`) From `linear_part()`.
#' @noRd
with_overall_level <- function(part) {
  whole <- without_baseline(part)
  if (length(whole) > 0) {
    part[c("x", "at", "assign", "added")] <-
      list(cbind(1, part$x), c(whole[1], part$at), c(0L, part$assign), TRUE)
  }
  part
}

# The coefficients of the wide factor that has one for every level, if any has.
without_baseline <- function(part) {
  unlist(Filter(Negate(anyNA), lapply(part$wide, `[[`, "at")), use.names = FALSE)
}

# The coefficient that each column of a part's `x` is at.
dense_coefficients <- function(part) {
  part[["at"]] %||% seq_len(NCOL(part$x))
}

#' The `x`, `offset` and `wide` level numbers of other rows
#' @param frame (`data.frame`) From `rows_frame()`.
#' @inheritParams with_overall_level
#' @noRd
wide_rows <- function(part, frame) {
  names <- names(part$wide)
  rows <- frame_rows(part, with_stand_ins(frame, names))
  rows$x <- cbind(if (isTRUE(part$added)) 1, rows$x[, part$kept, drop = FALSE])
  c(rows, list(wide = lapply(frame[names], as.integer)))
}

#' What is left of some columns beside a part's wide factors, by backfitting
#' @param x (`matrix`) The columns.
#' @inheritParams with_overall_level
#' @noRd
beside_wide <- function(x, part) {
  size <- colSums(x^2)
  for (pass in seq_len(if (length(part$wide) > 1) 100 else 1)) {
    before <- x
    for (term in part$wide) {
      x <- x - (rowsum(x, term$index) / tabulate(term$index))[term$index, , drop = FALSE]
    }
    if (all(colSums((x - before)^2) <= 1e-22 * size)) break
  }
  x[, colSums(x^2) <= 1e-14 * size] <- 0
  x
}

check_wide_collinearity <- function(part, what) {
  stop_collinear <- function(names) {
    stop_cetastat(c(
      "The columns of {what} are collinear: {.field {names}} can't be told from
       {.field {setdiff(names(part$wide), names)}}.",
      i = "Remove a term, or make it random."
    ), "collinear")
  }
  for (k in seq_along(part$wide)[-1]) {
    for (earlier in part$wide[seq_len(k - 1)]) {
      if (!are_connected(earlier$index, part$wide[[k]]$index)) stop_collinear(names(part$wide)[k])
    }
  }
  # One combination of the other columns is the constant, unless a wide factor supplies that.
  x <- cbind(if (length(without_baseline(part)) > 0) 1, part$x)
  columns <- usable_columns(x)
  decomposition <- qr(beside_wide(scale(x[, columns, drop = FALSE], scale = FALSE), part))
  aliased <- c(
    columns[decomposition$pivot[seq_along(columns) > decomposition$rank]],
    setdiff(seq_len(ncol(x)), columns)[-1]
  )
  if (length(aliased) > 0) stop_collinear(colnames(x)[aliased])
}

# Whether rows that share a level of either factor join all levels into one set.
are_connected <- function(a, b) {
  least_by <- function(label, level) {
    ranking <- order(level, label)
    label[ranking][!duplicated(level[ranking])][level]
  }
  label <- a
  repeat {
    joined <- least_by(least_by(label, b), a)
    joined <- joined[match(joined, a)]
    if (identical(joined, label)) {
      return(all(label == 1))
    }
    label <- joined
  }
}
