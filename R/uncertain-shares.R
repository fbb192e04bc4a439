# The shares of cases that die and that are found, each read as a `new_uncertain()`.

share_forms <- list(
  detected = list(c("found", "known"), c("found", "missed")),
  both = list(c("dead", "known"), c("dead", "alive"), c("estimate", "cv"), "estimate")
)

#' Read a share of cases
#' @param x (`any`) The argument.
#' @param quantity (`character(1)`) `"fatal"` or `"detected"`.
#' @param arg (`character(1)`) Its name in messages.
#' @inheritParams mortality
#' @noRd
read_share <- function(x, quantity, years = NULL, species = NULL, arg = quantity) {
  forms <- c(share_forms[[quantity]], share_forms$both)
  parts <- named_parts(x, forms, arg)
  if (!is.null(parts$cv)) {
    return(estimated_share(parts$estimate, parts$cv, arg))
  }
  if (!is.null(parts) && is.null(parts$estimate)) {
    return(counted_share(parts, arg))
  }
  wanted <- sprintf("a fraction from 0 to 1, c(%s = , known = ) or draws", forms[[1]][1])
  check_argument(!(is.numeric(x) && length(x) == 2 && isTRUE(any(x > 1))), x, wanted, arg)
  read_uncertain(x, quantity, wanted, arg,
    species = species, range = list(min = 0, max = 1), years = years
  )
}

counted_share <- function(counts, arg, ...) {
  for (part in names(counts)) {
    check_number(counts[[part]], min = 0, whole = TRUE, arg = sprintf('%s["%s"]', arg, part))
  }
  kind <- intersect(names(counts), c("dead", "found"))
  yes <- counts[[kind]]
  known <- counts$known %||% sum(unlist(counts))
  if (yes > known) {
    stop_cetastat(
      "{.arg {arg}} is an impossible fraction: {yes} {kind} of {known} known outcome{?s}.",
      "argument"
    )
  }
  if (known == 0) stop_cetastat("{.arg {arg}} has no outcomes: none is known.", "argument")
  uncertain_share(yes, known - yes, ...)
}

# As if counted, among as many cases as would give that CV.
estimated_share <- function(estimate, cv, arg) {
  check_number(estimate, min = 0, max = 1, arg = arg)
  check_number(cv, min = 0, arg = paste0(arg, '["cv"]'))
  if (cv == 0) {
    return(new_uncertain(estimate))
  }
  if (estimate == 0) {
    stop_cetastat(c(
      "{.arg {arg}} is a share of 0, and a CV says nothing of how far above 0 the truth is.",
      i = "Give the counts that it came from."
    ), "argument")
  }
  known <- (1 - estimate) / (estimate * cv^2)
  if (known <= 1) {
    stop_cetastat(c(
      "{.arg {arg}} is a share of {estimate}, which cannot have a CV as large as {cv}.",
      i = "A CV is not a percentage: 20% is 0.2."
    ), "argument")
  }
  uncertain_share(known * estimate, known * (1 - estimate))
}
