as_fixed_factor <- function(x, name, what) {
  if (startsWith(name, "offset(")) as_numbers(x, name)
  plain <- as_levels(x, name)
  if (nlevels(plain) < 2) {
    stop_cetastat(c(
      "{.field {name}} has only one level, {.val {levels(plain)}}, and so no effect to estimate.",
      i = "Remove it from {what}."
    ), "level")
  }
  if (is.character(x)) warn_numbers_as_text(x, name)
  if (is.factor(x)) x else plain
}

warn_numbers_as_text <- function(x, name) {
  is_text <- is.na(suppressWarnings(as.numeric(x)))
  if (any(is_text) && mean(is_text) < 0.5) {
    raise_caution("numbers_as_text", column = name, row = which(is_text)[1], value = x[is_text][1])
  }
}

check_collinearity <- function(design, what) {
  x <- design$x
  # Centring keeps a covariate that is far from zero from passing for the intercept.
  slopes <- design$assign > 0
  if (!all(slopes)) x[, slopes] <- scale(x[, slopes, drop = FALSE], scale = FALSE)
  decomposition <- qr(x)
  if (decomposition$rank == ncol(x)) {
    return(invisible())
  }
  aliased <- colnames(x)[decomposition$pivot[seq(decomposition$rank + 1, ncol(x))]]
  column <- x[, aliased[1]]
  weights <- qr.coef(decomposition, column) * sqrt(colSums(x^2))
  partners <- colnames(x)[which(abs(weights) > 1e-6 * sqrt(sum(column^2)))]
  stop_cetastat(c(
    "The columns of {what} are collinear: {.field {aliased}} add{?s/} nothing to the others.",
    x = if (length(partners) > 0) {
      "{.field {aliased[1]}} is a combination of {.field {partners}}."
    } else {
      "{.field {aliased[1]}} is the same in every row, or there are too few rows."
    },
    i = "Remove a term, or make it random."
  ), "collinear")
}
