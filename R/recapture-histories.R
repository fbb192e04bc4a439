#' Capture histories
#'
#' Gathers who was seen when, and what else is known of each animal and occasion, for
#' [fit_recapture()].
#'
#' @section Sightings:
#' * A table with a row for each sighting or photo. Repeats within an occasion count once. A column
#'   with one value for each animal, such as `sex` in a [photo catalogue][cetastat-photos], is kept
#'   as that animal's.
#' * A 0/1 matrix or data frame, animals by occasions, whose names label both. A column of `NA` had
#'   no survey.
#' * Strings such as `"01101"`, whose names label the animals. A dot in every string had no survey.
#' * A table with such strings in `ch`, as for RMark: `freq` repeats a row, and other columns are
#'   the animals'.
#' * The path of a MARK .inp file of live encounters. A comment on each line names the animal, if no
#'   two are alike.
#'
#' A negative frequency marks animals lost on capture, which are taken to have died then.
#'
#' @section Animals:
#' These columns have a meaning, and may be `NA`. Times are on the scale of the occasions, or dates.
#'
#' * `birth`: it entered at the first occasion from then on. This gives its `age`.
#' * `death`: it was alive on every occasion up to and including then, and on none after.
#' * `first_seen`, `last_seen`: its first and last record from any source. It was alive between
#'   them, but they are not sightings.
#' * `sex`: `""`, `"?"`, `"U"`, `"unk"` and `"unknown"` are unknown.
#'
#' @section Occasions:
#' By default these are the distinct values among the sightings. Numbers are taken as years and
#' dates as dates, so occasions may be unevenly spaced. Any other labels are a year apart, unless
#' `occasions` has a column `time`, in years. An occasion with no sighting is taken to have had no
#' survey, unless `occasions` has a logical column `surveyed`. Abundance is estimated there too.
#'
#' @param sightings (`data.frame`, `matrix` or `character`) One of the forms below.
#' @param id,occasion (`character(1)`) The columns that name the animal and the occasion.
#' @param animals (`data.frame` or `NULL`) A row for each animal, with its `id` and any covariates.
#'   For a matrix or strings, it may instead have one row for each of theirs, in order.
#' @param occasions (`data.frame`, `vector` or `NULL`) Every occasion, or a row for each with any
#'   covariates. For a matrix or strings, they are taken in order unless they match its names.
#' @param groups,covariates (`character` or `NULL`) For an .inp file, the names of its groups, which
#'   become the column `group`, and of the covariates that follow their frequencies.
#' @inheritParams read_field_data
#' @return A `capture_histories`: a list of the tables `animals`, `occasions` and `sightings`.
#'   `summary()` counts the animals of each occasion, `as.data.frame()` lists the sightings,
#'   `as.matrix()` gives the 0/1 matrix, and `plot()` shows new and known animals by occasion.
#' @family mark-recapture
#' @examples
#' histories <- capture_histories(simulated_sightings, animals = simulated_whales)
#' histories
#' plot(histories)
#'
#' capture_histories(c(a = "1101", b = "0110", c = "0011"), occasions = c(2018, 2019, 2021, 2022))
#' @export
capture_histories <- function(sightings, id = "id", occasion = "year", animals = NULL,
                              occasions = NULL, groups = NULL, covariates = NULL, encoding = NULL) {
  stop_if_missing(missing(sightings), "sightings")
  check_string(id)
  check_string(occasion)
  call <- match.call()
  with_raised_cautions(warn_once({
    if (is_inp_path(sightings)) {
      sightings <- read_inp(sightings, groups, covariates, encoding, id)
    } else if (!is.null(c(groups, covariates, encoding))) {
      stop_cetastat(
        "{.arg groups}, {.arg covariates} and {.arg encoding} are for an .inp file.", "argument"
      )
    }
    read <- read_sightings(sightings, id, occasion)
    histories <- join_occasions(read, occasions, occasion) |>
      join_animals(animals, id, by_position = !is.null(read$labels)) |>
      drop_unseen()
    check_lives(histories)
    if (!anyDuplicated(histories$sightings$animal)) raise_caution("no_resighting")
    new_result(histories, "capture_histories", call,
      columns = c(id = id, occasion = occasion), from = list(sightings, animals, occasions),
      cautions = split_animal_caution(histories$animals$id)
    )
  }))
}

# Reading the names has warned of these already, as it does for any column.
split_animal_caution <- function(ids) {
  folded <- fold_text(ids)
  if (anyDuplicated(folded)) {
    caution("split_animals", ids = abridge(ids[folded == folded[anyDuplicated(folded)]]))
  }
}

life_columns <- c("birth", "death", "first_seen", "last_seen")

#' Add the user's table of animals to what came with the sightings
#' @param histories (`list`) From `join_occasions()`.
#' @param by_position (`logical(1)`) Whether rows may be matched by their order.
#' @inheritParams capture_histories
#' @noRd
join_animals <- function(histories, animals, id, by_position) {
  own <- histories$animals
  if (!is.null(animals)) {
    animals <- plain_table(as_table(animals, optional = c(id, "sex", life_columns), strict = FALSE))
    if (by_position && !id %in% names(animals) && nrow(animals) == max(own$.row)) {
      rows <- own$.row
    } else {
      ids <- as_table(animals, id, strict = FALSE)[[id]]
      check_rows(duplicated(as_animal_ids(ids, id)), ids, id, "name each of `animals` once")
      rows <- match_groups(list(own$id), list(ids))
      warn_unmatched_animals(own$id[is.na(rows)], as.character(ids[!seq_along(ids) %in% rows]))
    }
    added <- setdiff(names(animals), c(id, "id", ".row"))
    own[added] <- animals[rows, added, drop = FALSE]
  }
  own$.row <- NULL
  if ("sex" %in% names(own)) own$sex <- as_whale_sexes(own$sex, "sex", own$id)
  for (column in intersect(life_columns, names(own))) {
    own[[column]] <- as_life_times(own[[column]], column, histories$occasions$time)
  }
  replace(histories, "animals", list(own))
}

warn_unmatched_animals <- function(unlisted, unseen) {
  twin <- match(fold_text(unlisted), fold_text(unseen))
  if (any(!is.na(twin))) {
    stop_cetastat(c(
      "Animal {.val {unlisted[!is.na(twin)][1]}} of the sightings and
       {.val {unseen[stats::na.omit(twin)[1]]}} of {.arg animals} differ only in case or spaces.",
      i = "If they are the same, spell them alike."
    ), "level")
  }
  if (length(unlisted) > 0) raise_caution("unlisted_animals", ids = abridge(unlisted))
  warn_no_sighting(unseen)
}

warn_no_sighting <- function(ids) {
  if (length(ids) > 0) raise_caution("unseen_animals", n = length(ids), ids = abridge(ids))
}

drop_unseen <- function(histories) {
  seen <- seq_len(nrow(histories$animals)) %in% histories$sightings$animal
  if (!any(seen)) stop_cetastat("No animal has a sighting.", "empty")
  warn_no_sighting(histories$animals$id[!seen])
  histories$sightings$animal <- cumsum(seen)[histories$sightings$animal]
  histories$animals <- histories$animals[seen, , drop = FALSE]
  rownames(histories$animals) <- NULL
  histories
}

# Among occasions that are whole years, a date stands for its year.
as_life_times <- function(x, column, times) {
  dates <- if (!is.numeric(x) && !all(is.na(x))) as_dates(x)
  if (is.null(dates) || !identical(is.na(dates), is.na(x))) {
    return(as_numbers(factor_numbers(x), column, allow_missing = TRUE))
  }
  if (all(times == round(times))) floor(decimal_years(dates)) else decimal_years(dates)
}

#' Each animal's `first` and `last` sighting, and its times of `life_columns`, known or not
#' @param histories (`list`) The histories.
#' @noRd
life_table <- function(histories) {
  seen <- histories$sightings
  lives <- data.frame(
    first = seen$occasion[!duplicated(seen$animal)],
    last = seen$occasion[!duplicated(seen$animal, fromLast = TRUE)]
  )
  for (column in life_columns) lives[[column]] <- histories$animals[[column]] %||% NA_real_
  lives
}

check_lives <- function(histories) {
  lives <- life_table(histories)
  times <- histories$occasions$time
  refuse <- function(bad, what, when, limit, limit_time) {
    bad <- which(bad)
    if (length(bad) == 0) {
      return()
    }
    cases <- sprintf(
      "%s in %s, and its %s is %s", format_values(histories$animals$id[bad]), signif(when[bad], 7),
      limit, signif(limit_time[bad], 7)
    )
    stop_cetastat(c(
      "{length(bad)} animal{?s} {?was/were} seen {what}
       {cli::qty(length(bad))}{?its/their} {limit}.",
      x = "{paste(abridge(cases, 5, 200), collapse = '; ')}.",
      i = "Correct the match or the {.field {limit}}, which is on the scale of the occasions."
    ), "life")
  }
  earliest <- pmin(times[lives$first], lives$first_seen, lives$last_seen, na.rm = TRUE)
  latest <- pmax(times[lives$last], lives$first_seen, lives$last_seen, na.rm = TRUE)
  refuse(earliest < lives$birth, "before", earliest, "birth", lives$birth)
  refuse(latest > lives$death, "after", latest, "death", lives$death)
}
