#' Find the whales that may be on both lists
#'
#' Compares incident records with the whales that fishers reported in interviews, by species, place
#' and date. Fishers' dates are often vague, so the answer is a range for the number of duplicates,
#' which [chapman()] turns into a range of estimates.
#'
#' A pair is possible when the species agree (ignoring case and outer spaces), the incident is
#' within the fisher's radius of the port on a great circle, and their dates share a day. A missing
#' position or radius passes the distance test. Carcasses drift and humpbacks tow gear a long way,
#' so try wider settings of `buffer_km` and `slack_days` too, and see whether the answer holds.
#'
#' A pair is definite only if you say so. The least number of duplicates, `m2_min`, is the number
#' of definite pairs. The greatest, `m2_max`, adds as many possible pairs as can be true at once,
#' when no record is used twice.
#'
#' # Dates
#'
#' | `date` | Days |
#' |---|---|
#' | a `Date`, `"2015-07-15"`, `"15 July 2015"` | that day |
#' | `"2015-07"`, `"July 2015"` | that month |
#' | `"spring 2015"`, `"summer 2015"`, `"autumn 2015"` | Mar to May, Jun to Aug, Sep to Nov |
#' | `"winter 2015"` | December 2014 to February 2015 |
#' | `2015` | that year |
#' | `NA`, `""`, `"unknown"` | any day; for an interview, in the `recall_years` before it |
#'
#' A column `date_precision` (`"day"`, `"month"`, `"season"`, `"year"` or `"unknown"`) widens each
#' date to the unit that holds it. Columns `date_start` and `date_end` give the ends directly, and
#' win where they are filled in; use them for southern seasons. No whale's range goes past its
#' interview.
#'
#' @param reports (`data.frame`) The incident records, such as strandings and rescues, one row a
#'   whale: `id`, `species`, `lat`, `lon` (decimal degrees, -180 to 180 or 0 to 360) and `date`.
#' @param interviews (`data.frame`) The whales reported in interviews, one row a whale: `id`,
#'   `species`, `lat` and `lon` of the port, `radius_km` (how far from it the vessel fishes),
#'   `date`, and `interview_date`, which only undated whales must have.
#' @param definite,excluded (`data.frame` or `NULL`) Pairs known to be one whale, and known not to
#'   be: columns `report_id` and `interview_id`, or any two columns in that order. A definite pair
#'   that fails the distance or date test is kept, with a warning.
#' @param period (`vector` or `NULL`) The first and last year, or date, that the interviews cover.
#'   Incident records wholly outside it are counted and left out. `NA` leaves an end open.
#' @param buffer_km (`numeric(1)`) A distance added to every radius.
#' @param slack_days (`numeric(1)`) Days added before and after each incident's date.
#' @param recall_years (`integer(1)`) How far back fishers were asked to recall.
#' @param undated (`character(1)`) `"keep"` the interview whales of unknown date, or `"drop"` those
#'   not in a definite pair. Dropping assumes that whales whose date is remembered are no more
#'   likely to be on record than the rest. If they are, the total is too low, so [chapman()] marks
#'   it as a minimum.
#' @param max_pairs (`integer(1)`) The most possible pairs to hold. More is an error, which guards
#'   against running out of memory on long lists of vague records.
#' @return An object of class `incident_matches`.
#'
#'   `as.data.frame()` gives the pairs: `species`, `report_id`, `interview_id`, `status`
#'   (`"definite"` or `"possible"`), `distance_km`, `gap_days` (0 where the dates overlap) and
#'   `counted`, which marks one set of `m2_max` pairs that can be true at once. There may be others.
#'
#'   `summary()` gives a row a species, as in Table 2 of MacLennan et al.: `n1` (records in the
#'   period), `outside` (records outside it), `n2` (interview whales used), `undated` (interview
#'   whales of unknown date, used or not), `possible_pairs`, `m2_min`, `m2_max` and `minimum`, the
#'   fewest distinct whales that `n1`, `outside` and `n2` can be.
#'
#'   `plot()` maps them: see [plot.incident_matches()].
#' @inherit scottish_districts references
#' @family entanglement
#' @examples
#' creel <- subset(simulated_incidents, gear == "creel")
#' known <- data.frame(report_id = c("IH01", "IH02"), interview_id = c("WH01", "WH02"))
#' matches <- match_incidents(creel, simulated_interview_whales, known, period = c(2008, 2019))
#' matches
#' head(as.data.frame(matches))
#' summary(chapman(matches))
#' @export
match_incidents <- function(reports, interviews, definite = NULL, excluded = NULL, period = NULL,
                            buffer_km = 0, slack_days = 0, recall_years = 10, undated = "keep",
                            max_pairs = 1e7) {
  buffer_km <- in_unit(buffer_km)
  check_number(buffer_km, min = 0)
  check_number(slack_days, min = 0)
  check_number(recall_years, min = 1, max = 200, whole = TRUE)
  check_choice(undated, c("keep", "drop"))
  max_pairs <- check_integer(max_pairs)
  days <- period_days(period)
  reports <- match_table(reports, incident_columns)
  interviews <- match_table(interviews, interview_whale_columns)
  incidents <- read_incident_records(reports)
  whales <- read_interview_whales(interviews, recall_years)
  definite <- read_record_pairs(definite, incidents, whales, "definite")
  excluded <- read_record_pairs(excluded, incidents, whales, "excluded")
  check_definite_pairs(definite, excluded, incidents, whales)

  incidents$used <- incidents$last >= days[1] & incidents$first <= days[2]
  whales$used <- whales$dated | undated == "keep" | seq_len(nrow(whales)) %in% definite$whale
  whales$reach_km <- whales$radius_km + buffer_km
  definite <- test_pairs(definite, incidents, whales, slack_days)
  cautions <- warn_doubtful_pairs(definite, incidents, whales)

  nearby <- nearby_pairs(incidents, whales, definite, slack_days, max_pairs)
  nearby <- test_pairs(nearby, incidents, whales, slack_days)
  possible <- nearby[nearby$passes & !is_among_pairs(nearby, excluded), ]
  pairs <- pair_table(definite[incidents$used[definite$incident], ], possible, incidents, whales)
  new_result(
    list(pairs = pairs, incidents = incidents, whales = whales), "incident_matches",
    call = match.call(), cautions = cautions, buffer_km = buffer_km, slack_days = slack_days,
    undated = undated, from = list(reports, interviews)
  )
}

#' Measure pairs of records, and apply the distance and date tests
#' @param pairs (`data.frame`) Row numbers `incident` and `whale`.
#' @param incidents,whales (`data.frame`) The two lists.
#' @inheritParams match_incidents
#' @noRd
test_pairs <- function(pairs, incidents, whales, slack_days) {
  i <- pairs$incident
  w <- pairs$whale
  distance <- haversine_km(incidents$lat[i], incidents$lon[i], whales$lat[w], whales$lon[w])
  gap <- pmax(incidents$first[i] - whales$last[w], whales$first[w] - incidents$last[i], 0)
  near <- distance <= whales$reach_km[w]
  data.frame(pairs, distance_km = distance, gap_days = gap,
    passes = (is.na(near) | near) & gap <= slack_days
  )
}

haversine_km <- function(lat1, lon1, lat2, lon2) {
  degree <- pi / 180
  haversine <- sin((lat2 - lat1) * degree / 2)^2 +
    cos(lat1 * degree) * cos(lat2 * degree) * sin((lon2 - lon1) * degree / 2)^2
  2 * earth_radius_km * asin(sqrt(pmin(haversine, 1)))
}

warn_doubtful_pairs <- function(definite, incidents, whales) {
  labels <- pair_labels(definite, incidents, whales)
  outside <- !incidents$used[definite$incident]
  failed <- !definite$passes & !outside
  c(
    if (any(failed)) raise_caution("pairs_fail_tests", pairs = labels[failed]),
    if (any(outside)) raise_caution("pairs_outside_period", pairs = labels[outside])
  )
}

# Every pair of free records that could pass `test_pairs()`.
nearby_pairs <- function(incidents, whales, definite, slack_days, max_pairs) {
  free_incidents <- setdiff(which(incidents$used), definite$incident)
  free_whales <- setdiff(which(whales$used), definite$whale)
  species <- unique(c(incidents$species, whales$species))
  for_index <- function(records, rows, reach_km, slack_days) {
    list(
      species = match(records$species[rows], species),
      lat = records$lat[rows] * pi / 180, lon = records$lon[rows] * pi / 180,
      radius = replace(reach_km, is.na(reach_km), Inf) / earth_radius_km,
      first_day = records$first[rows] - slack_days, last_day = records$last[rows] + slack_days
    )
  }
  most <- min(max_pairs, memory_limit(200 * max_pairs) %/% 200)
  found <- cpp_entanglement_nearby(
    for_index(incidents, free_incidents, numeric(length(free_incidents)), slack_days),
    for_index(whales, free_whales, whales$reach_km[free_whales], 0),
    most, progress_reporter("Matching incidents")
  )
  if (length(found$whale) > most) {
    stop_cetastat(c(
      "There are more than {format_number(most)} possible pairs.",
      i = "Give more records a position and a date, or match one species or region at a time.",
      i = if (most == max_pairs) "Or raise {.arg max_pairs}: each pair takes about 200 bytes.",
      x = if (most < max_pairs) "Memory holds no more, whatever {.arg max_pairs} allows."
    ), "size")
  }
  data.frame(incident = free_incidents[found$incident], whale = free_whales[found$whale])
}

pair_table <- function(definite, possible, incidents, whales) {
  both <- function(column) c(definite[[column]], possible[[column]])
  data.frame(
    species = whales$species[both("whale")],
    report_id = incidents$id[both("incident")], interview_id = whales$id[both("whale")],
    status = rep(c("definite", "possible"), c(nrow(definite), nrow(possible))),
    distance_km = both("distance_km"), gap_days = both("gap_days"),
    counted = c(
      rep(TRUE, nrow(definite)),
      cpp_entanglement_matching(possible$whale - 1L, possible$incident - 1L)
    )
  )
}

#' @export
as.data.frame.incident_matches <- function(x, ...) {
  x <- upgrade_result(x)
  x$pairs
}

#' @export
summary.incident_matches <- function(object, ...) {
  object <- upgrade_result(object)
  species <- sort(unique(c(object$incidents$species, object$whales$species)), method = "radix")
  count <- function(table, rows) tabulate(match(table$species[rows], species), length(species))
  pairs <- object$pairs
  lists <- data.frame(species,
    n1 = count(object$incidents, object$incidents$used),
    outside = count(object$incidents, !object$incidents$used),
    n2 = count(object$whales, object$whales$used),
    undated = count(object$whales, !object$whales$dated),
    possible_pairs = count(pairs, pairs$status == "possible"),
    m2_min = count(pairs, pairs$status == "definite"),
    m2_max = count(pairs, pairs$counted)
  )
  lists$minimum <- lists$n1 + lists$outside + lists$n2 - lists$m2_max
  lists
}

#' @export
print.incident_matches <- function(x, ...) {
  x <- upgrade_result(x)
  heading <- "Incident records (n1), whales reported in interviews (n2) and duplicates (m2)"
  dropped <- if (!all(x$whales$used)) "Undated whales are left out of n2, unless definitely paired."
  print_headed_table(summary(x), heading, dropped)
  print_cautions(cautions_of(x))
  invisible(x)
}
