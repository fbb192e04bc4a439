#' The rows of a table of results: strata, then regions, then the total
#'
#' @param weight (`numeric` or `NULL`) That of each stratum in a region and the total, if not 1.
#' @return `label` and `scope` for each row, and the pairs of `row` and `stratum` that say which
#'   strata each row adds up, with any `weight`.
#' @noRd
table_rows <- function(strata, regions, weight = NULL) {
  n <- length(strata)
  members <- list(
    stratum = if (n > 1) strata, region = if (!is.null(regions)) stratum_regions(strata, regions),
    total = rep("Total", n)
  )
  label <- unlist(members, use.names = FALSE)
  scope <- rep(names(members), lengths(members))
  stratum <- rep_len(seq_len(n), length(label))
  # A region that is one stratum of the same name needs no second row.
  kept <- !(scope == "region" & label %in% members$stratum)
  labels <- unique(label[kept])
  list(
    label = labels, scope = scope[match(labels, label)],
    row = match(label[kept], labels), stratum = stratum[kept],
    weight = if (!is.null(weight)) ifelse(scope == "stratum", 1, weight[stratum])[kept]
  )
}

stratum_regions <- function(strata, regions) {
  check_argument(
    (is.character(regions) || is.factor(regions)) && rlang::is_dictionaryish(regions) &&
      !anyNA(regions) && all(regions != ""),
    regions, "region names, named by stratum, such as c(Inlets = \"North\")"
  )
  check_covers_strata(names(regions), strata, "regions")
  region <- as.character(regions[strata])
  clash <- region == "Total" | (region %in% strata & (region != strata | duplicated(region)))
  if (any(clash)) {
    stop_cetastat(c(
      "{.arg regions} must not use {.val {unique(region[clash])}} for a region.",
      i = "A stratum or the total already has that label."
    ), "argument")
  }
  region
}

check_covers_strata <- function(names, strata, arg) {
  absent <- setdiff(strata, names)
  if (length(absent) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} must name every stratum, but lacks {.val {absent}}.",
      i = "It names {.val {names}}."
    ), "argument")
  }
}

#' Add values by stratum into the rows of a table
#' @param x (`numeric` or `matrix`) A value or a row for each stratum.
#' @param rows (`list`) From `table_rows()`.
#' @param power (`numeric(1)`) That of the weights by which repeat surveys are averaged: 1 for an
#'   estimate, 2 for a variance, and 0 for a count.
#' @noRd
add_strata <- function(x, rows, power = 1) {
  members <- if (is.matrix(x)) x[rows$stratum, , drop = FALSE] else x[rows$stratum]
  if (!is.null(rows$weight)) members <- members * rows$weight^power
  sum_by_class(members, rows$row, length(rows$label))
}

#' The area that each stratum stands for. Without areas, that is the area searched.
#' @noRd
stratum_weights <- function(strata) {
  if (anyNA(strata$area)) strata$covered else strata$area
}
