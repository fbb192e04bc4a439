#' One estimate's error in the log of each segment's effective area
#'
#' Only as many columns are kept as the segments can tell apart: one, if all have the same p.
#'
#' @param name (`character(1)`) The stem of its coefficients.
#' @param columns (`matrix`) Segments by standard normals.
#' @param is_outside (`logical(1)`) Whether it must multiply the draws, and not enter the fit.
#' @noRd
new_error <- function(name, columns, is_outside = FALSE) {
  if (ncol(columns) > 0) {
    parts <- eigen(crossprod(columns), symmetric = TRUE)
    columns <- columns %*% parts$vectors[, parts$values > 1e-12 * parts$values[1], drop = FALSE]
    columns <- sweep(columns, 2, ifelse(colSums(columns) < 0, -1, 1), `*`)
  }
  list(name = name, columns = columns, is_outside = is_outside)
}

#' Put errors in the fit or outside it
#'
#' An error inside has its columns on the segments, and zeros in a grid's cells. One outside has
#' zeros on the segments, so that its coefficients are independent standard normals, and in every
#' cell the error of the total. Either way it is in each draw of the one fit.
#'
#' @param errors (`list`) From `new_error()`.
#' @param animals (`numeric`) The estimated animals on each segment.
#' @param all_outside (`logical(1)`) Whether none may enter the fit.
#' @return The `columns` for the segments; for each name, its columns' values `in_cells`; and
#'   whether there is `any_outside`.
#' @noRd
place_errors <- function(errors, animals, all_outside) {
  placed <- list(columns = list(), in_cells = list(), any_outside = FALSE)
  share <- replace(animals, is.na(animals), 0) / sum(animals, na.rm = TRUE)
  for (error in errors) {
    is_outside <- all_outside || error$is_outside
    for (column in asplit(error$columns, 2)) {
      known <- placed$in_cells[[error$name]]
      name <- paste0(".", error$name, length(known) + 1)
      placed$columns[[name]] <- c(column) * !is_outside
      value <- rlang::set_names(-sum(share * column) * is_outside, name)
      placed$in_cells[[error$name]] <- c(known, value)
      placed$any_outside <- placed$any_outside || is_outside
    }
  }
  placed
}

#' The product of g(0), the multipliers and the sample fraction on each segment
#' @inheritParams covered_areas
#' @return The `rate`, its `errors`, `notes` and `cautions`.
#' @noRd
segment_rates <- function(segments, platforms, given) {
  strata <- stratum_labels(segments)
  g0 <- segment_g0(given$g0, segments, strata, platforms)
  fraction <- segment_fractions(segments, platforms, given)
  named <- read_multipliers(given$multipliers, levels(strata))
  multipliers <- with_fraction_error(named, fraction)
  spread <- sqrt(log1p((multipliers$se / multipliers$rate)^2))
  columns <- sweep(multipliers$serves, 2, spread, `*`)[strata, , drop = FALSE]
  list(
    rate = g0$rate * multipliers$by_stratum[strata] * fraction$used,
    errors = list(new_error("g0", g0$columns), new_error("multipliers", columns)),
    cautions = c(g0$cautions, signal_cautions(fraction$cautions)),
    notes = c(
      describe_correction(g0$rate),
      sprintf("Divided by %s = %s", named$name, format_number(named$rate)),
      if (any(fraction$used != 1)) "Divided by the sample fraction"
    )
  )
}

#' g(0) on each segment as `rate`, the `columns` of its error, and its `cautions`
#' @param strata (`factor`) Each segment's stratum.
#' @inheritParams fit_surface
#' @inheritParams covered_areas
#' @noRd
segment_g0 <- function(g0, segments, strata, platforms) {
  is_by_row <- is.numeric(g0) && length(g0) == max(nrow(segments), 2) && is.null(names(g0))
  if (is_by_row || rlang::is_string(g0)) {
    rate <- by_segment(g0, segments, "g0", above = 0, max = 1)
    return(list(rate = rate, columns = matrix(0, nrow(segments), 0)))
  }
  labels <- platforms$labels
  if (rlang::is_bare_list(g0, length(labels)) && setequal(names(g0) %||% labels, labels)) {
    names(g0) <- names(g0) %||% labels
    strata <- factor(labels[platforms$of_segment], labels)
  }
  correction <- trackline_correction(g0, levels(strata))
  entry <- correction$entry[strata]
  # Entries of one source are sums over the same states of one earlier survey.
  columns <- lapply(split(seq_along(correction$entries), correction$source), function(own) {
    rows <- do.call(rbind, lapply(correction$entries[own], g0_error))
    rbind(rows, 0)[match(entry, own, nrow(rows) + 1L), , drop = FALSE]
  })
  list(
    rate = correction$by_stratum[strata], columns = do.call(cbind, unname(columns)),
    cautions = inherited_cautions(correction$entries)
  )
}

# The error of log g(0), whose variance is that of a log-normal with its CV.
g0_error <- function(entry) {
  parts <- eigen(as.matrix(entry$historic$covariance %||% entry$se^2), symmetric = TRUE)
  relative <- drop((entry$share %||% 1) %*% parts$vectors) * sqrt(pmax(parts$values, 0)) /
    entry$estimate
  squared_cv <- sum(relative^2)
  if (squared_cv > 0) relative * sqrt(log1p(squared_cv) / squared_cv) else relative
}
