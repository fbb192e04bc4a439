#' Assess a region's stocks in one table
#'
#' Gives each stock its potential biological removal (PBR), its status in US law and a verdict, from
#' tables of estimates such as agencies publish. A stock that cannot be assessed is
#' `"undetermined"`, and does not stop the others.
#'
#' The verdict and the status are those that [assess_stock()] gives for the same figures and `seed`.
#' Use that function if you want the cut that a stock needs, or if you have only raw counts of
#' cases. Here each figure for deaths must be an estimate of all the animals that die, found or not,
#' and a figure with no CV is taken as exact.
#'
#' @section The table of stocks:
#' | Column | Holds |
#' |---|---|
#' | `stock` | Its name. `species` and `area` may stand in for it, or tell equal names apart. |
#' | `abundance`, `cv` | The estimate and its CV. |
#' | `n_min` | The minimum abundance, if you have it. It is used in place of those two. |
#' | `year` | The year of the survey. Of several, as in `"2017, 2018"`, the last counts. |
#' | `survey1`, `survey2`, ... | The years of its surveys, in place of `year`. |
#' | `r_max`, `recovery`, `share_of_time` | As for [pbr()]. A blank takes the argument's value. |
#' | `listed` | As for [assess_stock()]. With `endangered`, a blank `recovery` is 0.1. |
#' | `pbr` | A published PBR, to check the other figures by. |
#' | `deaths`, `deaths_cv` | Without a table of deaths: all the deaths a year, and their CV. |
#' | `gear_deaths`, `gear_cv` | The part of those that is in fisheries, and its CV. |
#'
#' Only the name, and `abundance` with `cv` or else `n_min`, are needed. The names that NOAA's
#' tables use, such as `rf`, are understood too. Any other column that seems to hold deaths, their
#' error or a term of PBR is refused.
#'
#' A stock's figures can conflict in two ways. Its `n_min` may be over 5% above the one that
#' `abundance` and `cv` give, or under half of it. Or its published PBR may differ from the computed
#' one by more than rounding. The stock is then `"within"` only if it is within the lowest PBR that
#' its figures give.
#'
#' @section Cells that are not numbers:
#' Published tables have cells such as `unk` and `>321`. [read_field_data()] keeps such a column as
#' text, and warns of it unless you give `types = "text"`. Here each of those cells is read in the
#' way that is safest for the stock.
#'
#' | Cell | As deaths | As an abundance, or a term of PBR |
#' |---|---|---|
#' | `unk`, `undet`, or blank | Unknown, and never 0. | No estimate. So is an abundance of 0. |
#' | `>=321`, `>321` | A minimum: it can exceed PBR, but not be within it. | 321 |
#' | `12.2-21.5` | Within PBR if 21.5 is, and over it only if 12.2 is. | 12.2 |
#' | `<0.1` | The range from 0 to 0.1. | No estimate. |
#'
#' The mathematical signs for "at least" and "at most" are understood too, and a range may have any
#' kind of dash. The `deaths`, `ratio` and status of a range are those of its upper end. An `n_min`
#' that says `unk` leaves the stock with no PBR, whereas a blank one is computed. An unknown `r_max`
#' or `recovery` takes the argument's value. A stock is not cleared if the CV of its deaths says
#' `unk`.
#'
#' @param stocks (`data.frame`) A row for each stock: see below.
#' @param deaths (`data.frame` or `NULL`) A row for each `stock` and `source`, with its mean
#'   `deaths` a year, serious injuries included. It may also have their `cv`, the last `year` of the
#'   record, and `gear`, which says whether the source is a fishery. Without `gear`, every source is
#'   taken as a fishery unless it is named as a strike, a collision, a hunt or whaling. A stock with
#'   no row has unknown deaths. A stock is not cleared if its rows add up to less than the deaths
#'   that `stocks` gives for it. With `NULL`, the deaths are read from `stocks`.
#' @param year (`numeric(1)` or `NULL`) The last year of the deaths that have no `year` of their
#'   own. A stock that was last surveyed over eight years before is not cleared. By default it is
#'   the latest year in the tables.
#' @param accept (`character` or `NULL`) As for [assess_stock()]. Each reason applies to every
#'   stock. See [blocks].
#' @param n_draws (`integer(1)`) The number of draws of each stock's deaths.
#' @inheritParams pbr
#' @inheritParams assess_stock
#' @inheritParams mortality
#' @return A data frame of class `regional_assessment`, with a row for each stock, in the order
#'   given. See [stocks-methods] for its other tables and its plot, and [write_report()] to pass it
#'   on.
#'
#' | Columns | Meaning |
#' |---|---|
#' | `stock`, `abundance`, `n_min`, `pbr` | The stock and its limit |
#' | `deaths`, `ratio` | All its deaths a year, and those over PBR |
#' | `strategic`, `zero_goal` | As for [assess_stock()], or `NA` if the figures cannot show it |
#' | `verdict` | `"exceeds"`, `"uncertain"`, `"within"` or `"undetermined"` |
#' | `reason` | Why, in words |
#' | `percent_limit` | The percentage limit, in animals a year |
#' | `least_deaths`, `minimum` | The lower end of a range, and whether there is no upper end |
#' | `lcl`, `ucl`, `p_exact` | The interval of `deaths`, and the chance that they exceed PBR |
#' | `gear_deaths` | The deaths a year in fisheries |
#' | `cv`, `year`, `r_max`, `recovery`, `share_of_time`, `listed` | The inputs as they were read |
#' @examples
#' region <- assess_stocks(simulated_stocks, simulated_stock_deaths, year = 2024, seed = 1)
#' region
#' plot(region)
#'
#' # Why is a stock not cleared, and which fisheries matter most?
#' subset(region, verdict != "within", c(stock, reason))
#' as.data.frame(region, what = "fisheries")
#'
#' # One table, with the deaths beside each stock
#' assess_stocks(data.frame(
#'   stock = c("North", "South", "Bay"), n_min = c("4,759", "2,353", "unk"),
#'   deaths = c("12.2-21.5", ">=30", "0.4")
#' ))
#'
#' # A report that opens with the table
#' write_report(region, file = tempfile(fileext = ".html"), title = "The stocks of a made-up sea")
#' @export
assess_stocks <- function(stocks, deaths = NULL, ..., year = NULL, r_max = 0.04, recovery = 0.5,
                          share_of_time = 1, limit_percent = 1, max_risk = 0.05, accept = NULL,
                          level = 0.95, n_draws = 100000, seed = NULL, threads = NULL) {
  check_no_dots(...)
  if (!is.null(year)) check_calendar_year(year, "year")
  check_limit_percent(limit_percent)
  resolve_threads(threads)
  settings <- list(
    max_risk = check_number(max_risk, above = 0, below = 1), level = check_level(level),
    accepted = read_accept(accept), limit_percent = limit_percent
  )
  n_draws <- check_integer(n_draws, min = 2)
  seed <- resolve_seed(seed)
  region <- read_region(stocks, deaths, year, mget(c("r_max", "recovery", "share_of_time")))
  limits <- region$limits
  limits$percent_limit <- percent_limit(limits, limit_percent)
  sources <- split(region$sources, factor(region$sources$stock, limits$stock))
  normals <- shared_normals(sources, n_draws, seed)
  cautions <- c(region$cautions, conflicts_caution(limits), without_accepted_warnings(
    settings$accepted, risk_cautions(max_risk, n_draws, length(normals) > 0)
  ))
  check_accepted_kinds(settings$accepted, cautions)
  judged <- Map(judge_stock, rows_as_lists(limits), sources,
    MoreArgs = list(normals = normals, settings = settings, blocks = blocks_among(cautions))
  )
  part <- function(name) lapply(judged, `[[`, name)
  table <- cbind(limits[names(limits) != "reason"], stack_tables(part("outcome")))
  new_result(table[regional_columns], "regional_assessment", match.call(), seed,
    sources = stack_tables(part("sources")), settings = settings, has_listed = region$has_listed,
    conflicts = limits[has_conflict(limits), conflict_columns],
    by_stock = rlang::set_names(part("cautions"), limits$stock), cautions = cautions
  )
}

regional_columns <- c(
  "stock", "abundance", "n_min", "pbr", "deaths", "ratio", "strategic", "zero_goal", "verdict",
  "reason", "percent_limit", "least_deaths", "minimum", "lcl", "ucl", "p_exact", "gear_deaths",
  "cv", "year", "r_max", "recovery", "share_of_time", "listed"
)

conflict_columns <- c("stock", "n_min", "implied_n_min", "pbr", "published_pbr")

#' @inheritParams assess_stocks
#' @inheritParams stock_limits
#' @return A list: the `limits`, with each stock's `year`, `listed` and `stated_deaths`; the
#'   `sources`, each stock's gear first; whether the table `has_listed`; and the `cautions`.
#' @noRd
read_region <- function(stocks, deaths, year, terms) {
  stocks <- match_stocks_table(stocks, c(stock_columns, total_death_columns), "stocks")
  limits <- stock_limits(stocks, terms, "stocks")
  limits$year <- read_survey_years(stocks)
  limits$listed <- read_listed(stocks)
  least <- function(column) read_bounds(stocks, column, min = 0)$low
  limits$stated_deaths <- pmax(least("deaths"), least("gear_deaths"))
  if (is.null(deaths)) {
    sources <- sources_from_totals(stocks, limits$stock)
  } else {
    deaths <- match_stocks_table(deaths, source_death_columns, "deaths", allow_empty = TRUE)
    sources <- sources_from_rows(deaths, limits$stock, stock_keys(stocks, "stocks"))
  }
  cautions <- inherited_cautions(list(stocks, deaths))
  if (is.null(year) && anyNA(sources$last) && !all(is.na(limits$year))) {
    year <- max(limits$year, sources$last, na.rm = TRUE)
    cautions <- c(cautions, raise_caution("stocks_year_assumed", year = year))
  }
  sources$last <- or_else(sources$last, year %||% NA_real_)
  list(
    limits = limits, sources = sources[order(!sources$gear), ],
    has_listed = "listed" %in% names(stocks), cautions = cautions
  )
}

varies <- function(sources) {
  sources$cv > 0 & is.finite(sources$cv)
}

#' The standard normal draws behind each stock's first uncertain source, its second, and so on
#'
#' They are those that `draw_deaths()` takes from this seed for any one stock, so each verdict is
#' that of `assess_stock()`, and they need be drawn only once.
#'
#' @param sources (`list`) Each stock's rows of `new_stock_sources()`.
#' @inheritParams assess_stocks
#' @noRd
shared_normals <- function(sources, n_draws, seed) {
  n_varied <- max(vapply(sources, function(own) sum(varies(own)), 0))
  check_peak_memory((100 + 8 * n_varied) * n_draws, "The draws", "Lower `n_draws`.")
  with_seed(seed, lapply(rep(n_draws, n_varied), stats::rnorm))
}
