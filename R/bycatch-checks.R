# The ways in which observed trips can fail to stand for the fleet.

# Fishing that would have had this many observed trips by chance, and had none, was avoided.
trips_by_chance <- 5

# The share of effort, or of the total, that may be off before no stock is cleared.
tolerated_share <- 0.1

#' The blocks that hold only for some years
#' @inheritParams bycatch_total
#' @noRd
period_cautions <- function(x, years) {
  cells <- x$cells[x$cells$year %in% years, ]
  effort <- sum(cells$effort)
  if (effort == 0) {
    return(NULL)
  }
  foreign <- sum_by_class(cells$effort * cells$is_foreign, cells$stratum, nrow(x$strata)) / effort
  avoided <- which(foreign * sum(cells$trips) >= trips_by_chance)
  avoided_share <- sum(foreign[avoided], cells$avoided / effort)
  unobserved <- unobserved_share(x, cells)
  beyond <- sum(cells$beyond) / effort
  c(
    unpooled_caution(x, cells), absent_effort_caution(x, years),
    if (unobserved > 0.5) caution("mostly_unobserved", share = unobserved, years = years),
    if (avoided_share > tolerated_share) {
      strata <- x$model$avoided %||% group_labels(x$strata)[avoided]
      caution("avoided_strata", strata = strata, share = avoided_share, years = years)
    },
    if (beyond > tolerated_share) {
      caution("effort_beyond_model", share = beyond, columns = x$model$beyond, years = years)
    },
    if (!is.null(x$model)) low_model_caution(x, sum(cells$observed), years)
  )
}

# A model with no term for time can miss a rise. The test is one-sided, at 1%.
low_model_caution <- function(x, observed, years) {
  expected <- sum(x$model$expected$seen[x$table$year %in% years])
  margin <- max(stats::qnorm(0.99) * sqrt(x$usual_size * observed), tolerated_share * observed)
  if (observed - expected > margin) {
    caution("model_too_low", observed = observed, expected = expected, years = years)
  }
}

types_by_period <- c(
  "unpooled_strata", "absent_effort", "mostly_unobserved", "avoided_strata", "effort_beyond_model",
  "model_too_low"
)

unpooled_caution <- function(x, cells) {
  lacking <- cells[has_no_rate(x, cells), ]
  if (nrow(lacking) > 0) caution("unpooled_strata", cells = name_cells(x, lacking))
}

pooled_caution <- function(x) {
  pooled <- x$cells[!is.na(x$cells$pool), ]
  if (nrow(pooled) > 0) {
    caution("pooled_strata",
      cells = name_cells(x, pooled), pools = unique(pooled$pooled_with[order(pooled$pool)]),
      share = sum(pooled$effort) / sum(x$cells$effort)
    )
  }
}

# A year in which a large stratum has no row may be one whose logbooks have not come in.
absent_effort_caution <- function(x, years) {
  known <- x$cells$year
  cells <- x$cells[known %in% c(years, recent_years(known[known <= max(years)])), ]
  n <- nrow(x$strata)
  all <- expand.grid(stratum = seq_len(n), year = intersect(years, known))
  absent <- all[is.na(match_groups(all, cells[names(all)])), ]
  usual <- sum_by_class(cells$effort, cells$stratum, n) / pmax(tabulate(cells$stratum, n), 1)
  absent <- absent[usual[absent$stratum] > tolerated_share * sum(usual), ]
  if (nrow(absent) > 0) caution("absent_effort", cells = name_cells(x, absent))
}

name_cells <- function(x, cells) {
  shown <- utils::head(cells, 5)
  labels <- cell_labels(lean_table(c(shown["year"], x$strata[shown$stratum, , drop = FALSE])))
  and_more(format_values(labels), nrow(cells))
}

#' Blocks for the columns that both tables have, and in which observed trips are unlike the fleet's
#' @param joined (`list`) From `join_effort()`.
#' @param used (`character`) The columns that the estimate allows for already.
#' @inheritParams estimate_bycatch
#' @return The `cautions`, and whether any column could be `checked`.
#' @noRd
compare_with_fleet <- function(observed, fleet, joined, used) {
  is_grouping <- function(x) {
    n <- if (is.atomic(x) && NCOL(x) == 1) vctrs::vec_unique_count(x) else 0
    n > 1 && n <= if (is_categorical(x)) 200 else 12
  }
  columns <- setdiff(intersect(names(observed), names(fleet)), used)
  columns <- Filter(function(name) is_grouping(fleet[[name]]), columns)
  years <- joined$cells$year
  cautions <- lapply(columns, function(column) {
    levels <- unique(fleet[[column]])
    own <- map_distinct(observed[[column]], function(x) match_groups(list(x), list(levels)))
    compare <- function(period) {
      sums <- sums_by_level(joined, own, match(fleet[[column]], levels), years %in% period)
      untypical_caution(sums, column, as.character(levels))
    }
    # A number that the observers' table seldom has is a measurement, such as landings.
    if (mean(is.na(own)) < 0.5) compare(recent_years(years)) %||% compare(years)
  })
  list(cautions = do.call(c, cautions), checked = length(columns) > 0)
}

#' For each level of a column, the effort and takes that show whether observers favoured it
#' @param own,level (`integer`) The level of each of the observers' rows, and of the fleet's.
#' @param wanted (`logical`) The cells to compare.
#' @inheritParams compare_with_fleet
#' @return The `fleet`'s effort in the observed ones of those cells, the effort that the observers'
#'   rows stand for there as `expanded`, and the `trips` that chance would give it. Over all years,
#'   its `watched` effort, its `rate` and the `variance` of that.
#' @noRd
sums_by_level <- function(joined, own, level, wanted) {
  cells <- joined$cells
  rows <- joined$rows
  wanted <- wanted & cells$watched > 0
  known <- !is.na(own)
  seen <- function(x) sum_by_class(x[known], own[known], max(level))
  fished <- function(by_cell) sum_by_class(rows$fleet * by_cell[rows$fleet_cell], level, max(level))
  watched <- seen(rows$watched)
  usual <- usual_size(joined$parts$take)
  lean_table(list(
    fleet = fished(wanted), trips = fished(ifelse(wanted, cells$trips / cells$effort, 0)),
    expanded = seen(rows$watched * ifelse(wanted, cells$effort / cells$watched, 0)[rows$cell]),
    watched = watched, rate = seen(rows$take) / watched,
    variance = (seen(rows$take) + usual) * usual / watched^2
  ))
}

# The rate is weighted once as the fleet fished, and once as the observers did. Where observers
# clearly slighted some fishing, its few takes may hide a high rate, so the shortfall need only be
# possible. Otherwise it must be clear.
untypical_caution <- function(sums, column, labels) {
  avoided <- sums$expanded == 0 & sums$trips >= trips_by_chance
  share <- sum(sums$fleet[avoided]) / sum(sums$fleet)
  if (isTRUE(share > tolerated_share)) {
    return(caution("avoided_levels", column = column, levels = labels[avoided], share = share))
  }
  sums <- sums[sums$watched > 0, ]
  shares <- lapply(sums[c("fleet", "expanded")], proportions)
  gap <- shares$fleet - shares$expanded
  shortfall <- sum(gap * sums$rate)
  margin <- 2 * sqrt(sum(gap^2 * sums$variance))
  tolerated <- tolerated_share * sum(shares$expanded * sums$rate)
  is_slighted <- which(gap / shares$fleet * sqrt(sums$trips) > 3)
  is_clear <- shortfall > max(tolerated, margin)
  is_possible <- sum(shares$fleet[is_slighted]) > tolerated_share && shortfall + margin > tolerated
  if (isTRUE(is_clear || is_possible)) caution("untypical_trips", column = column)
}
