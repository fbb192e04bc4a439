#' @export
print.capture_histories <- function(x, ...) {
  writeLines(strwrap(describe_histories(upgrade_result(x)), getOption("width")))
  print_cautions(cautions_of(x))
  invisible(x)
}

describe_histories <- function(x) {
  times_seen <- tabulate(x$sightings$animal)
  labels <- format_years(x$occasions$occasion)
  ends <- format_years(session_table(x)$occasion)[range(session_of(x))]
  unsurveyed <- labels[!x$occasions$surveyed]
  covariates <- setdiff(names(x$animals), "id")
  known <- format_number(vapply(x$animals[covariates], function(one) sum(!is.na(one)), 0))
  c(
    sprintf(
      "%s sightings of %s animals on %s, %s to %s. %s were seen more than once.",
      format_number(sum(times_seen)), format_number(length(times_seen)),
      describe_occasions(x, TRUE), ends[1], ends[2], format_number(sum(times_seen > 1))
    ),
    if (length(unsurveyed) > 0) sprintf("There was no survey in %s.", name_first(unsurveyed, 10)),
    if (length(covariates) > 0) {
      sprintf("Known of the animals: %s.", name_first(sprintf("%s (%s)", covariates, known), 10))
    }
  )
}

#' Some occasions in words, with their sessions in a robust design
#' @param histories (`list`) The histories.
#' @param chosen (`logical`) The occasions.
#' @noRd
describe_occasions <- function(histories, chosen) {
  sessions <- session_of(histories)[chosen]
  paste0(
    length(sessions), " occasions",
    if (is_robust(histories)) cli::pluralize(" in {length(unique(sessions))} session{?s}")
  )
}

#' @export
summary.capture_histories <- function(object, ...) {
  x <- upgrade_result(object)
  lives <- life_table(x)
  sessions <- session_table(x)
  count <- function(numbers) tabulate(numbers, nrow(sessions))
  seen_in <- session_of(x)[x$sightings$occasion]
  seen <- count(seen_in[diff(c(0, x$sightings$animal)) != 0 | diff(c(0, seen_in)) != 0])
  data.frame(
    sessions[c("occasion", "surveyed")], seen,
    new = count(session_of(x)[lives$first]), seen_again = seen - count(session_of(x)[lives$last]),
    known_deaths = count(findInterval(lives$death, sessions$time) * died_in_study(x))
  )
}

# A death within a year of the last occasion belongs to it.
died_in_study <- function(histories) {
  lives <- life_table(histories)
  lives$death < max(histories$occasions$time) + 1 & !lives$lost
}

#' @export
as.data.frame.capture_histories <- function(x, ...) {
  x <- upgrade_result(x)
  columns <- x$occasions[c("occasion", if (is_robust(x)) "session")]
  data.frame(id = x$animals$id[x$sightings$animal], lapply(columns, `[`, x$sightings$occasion))
}

#' @export
as.matrix.capture_histories <- function(x, ...) {
  x <- upgrade_result(x)
  seen <- matrix(
    0L, nrow(x$animals), nrow(x$occasions),
    dimnames = list(x$animals$id, as.character(x$occasions$occasion))
  )
  replace(seen, as.matrix(x$sightings), 1L)
}

#' @export
plot.capture_histories <- function(x, ...) {
  check_no_dots(...)
  x <- upgrade_result(x)
  counts <- summary(x)
  sessions <- session_table(x)
  kinds <- c("Seen before", "New")
  bars <- data.frame(
    time = sessions$time, animals = c(counts$seen - counts$new, counts$new),
    kind = factor(rep(kinds, each = nrow(counts)), rev(kinds))
  )
  ggplot2::ggplot(bars, ggplot2::aes(.data$time, .data$animals, fill = .data$kind)) +
    ggplot2::geom_col() +
    scale_levels(2, "fill") +
    occasion_axis(sessions) +
    ggplot2::labs(y = "Animals seen", fill = NULL) +
    theme_cetastat()
}

#' An x axis of time, marked with the occasions' labels where those are not the times themselves
#' @param occasions (`data.frame`) Their `occasion` and `time`.
#' @noRd
occasion_axis <- function(occasions) {
  if (is.numeric(occasions$occasion) && all(occasions$occasion == round(occasions$time))) {
    name <- if (min(occasions$time) > 1000) "Year" else "Occasion"
    return(ggplot2::scale_x_continuous(name, breaks = whole_breaks))
  }
  ggplot2::scale_x_continuous(
    "Occasion", breaks = occasions$time, labels = format_years(occasions$occasion),
    guide = ggplot2::guide_axis(check.overlap = TRUE)
  )
}
