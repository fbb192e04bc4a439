#' @importFrom loo loo_compare
#' @export
loo_compare.count_kfold <- function(x, ...) {
  design <- function(one) {
    list(one$scores$row, fold_pattern(one$scores$fold), nrow(one$pointwise))
  }
  x <- upgrade_result(x)
  for (other in Filter(function(one) inherits(one, "count_kfold"), list(...))) {
    if (!identical(design(upgrade_result(other)), design(x))) {
      stop_cetastat(c(
        "Can't compare cross-validations that left out different rows or groups.",
        i = "Give {.fn kfold} the same {.arg K}, {.arg group} and {.arg folds} for each fit."
      ), "folds")
    }
  }
  NextMethod()
}

describe_kfold <- function(x) {
  both <- function(names) paste(names, collapse = " and ")
  paste0(
    attr(x, "K"), "-fold cross-validation of the counts of ", both(x$response), " in ",
    format_number(nrow(x$scores)), " rows",
    if (length(x$group) > 0) paste(", left out by", both(x$group)),
    if (length(x$known) > 0) paste(", with those of", both(x$known), "known")
  )
}

#' @export
print.count_kfold <- function(x, digits = 1, ...) {
  x <- upgrade_result(x)
  writeLines(c(strwrap(describe_kfold(x), getOption("width")), ""))
  print(round(x$estimates, digits), ...)
  error <- format_number(sqrt(sum(x$scores$mcse^2)), 2)
  writeLines(c("", sprintf("The Monte Carlo error of elpd_kfold is about %s.", error)))
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
as.data.frame.count_kfold <- function(x, ...) {
  upgrade_result(x)$scores
}

#' @export
summary.count_kfold <- function(object, ...) {
  scores <- as.data.frame(object)
  folds <- row_groups(scores, "fold")
  data.frame(
    folds$table, rows = tabulate(folds$index),
    elpd_kfold = c(rowsum(scores$elpd_kfold, folds$index))
  )
}

#' @export
plot.count_kfold <- function(x, ...) {
  scores <- as.data.frame(x)
  check_no_dots(...)
  ggplot2::ggplot(scores, ggplot2::aes(.data$row, .data$elpd_kfold)) +
    ggplot2::geom_point(size = 1) +
    ggplot2::labs(x = "Row", y = "Log probability when left out") +
    theme_cetastat()
}
