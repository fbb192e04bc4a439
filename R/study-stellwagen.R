#' The Stellwagen field file as the table that Silva, Wiley and Fay analysed
#' @param path (`character(1)`) The field file.
#' @param filter (`logical(1)`) Whether to keep only the paper's rows.
#' @noRd
prepare_stellwagen <- function(path, filter) {
  whale_columns <- paste0("HUWH_", c("fd", "sw", "ot", "co"))
  field <- read_stellwagen(path, c("sl", whale_columns))
  counts <- lapply(rlang::set_names(c("sl", whale_columns)), function(column) {
    as.integer(as_numbers(field[[column]], column, min = 0, whole = TRUE, allow_missing = TRUE))
  })
  date <- as.Date(field$local_date)
  check_rows(is.na(date), date, "local_date", "have no missing value", kind = "missing")
  month <- as.integer(format(date, "%m"))
  visits <- data.frame(
    date = date, year = as.integer(format(date, "%Y")),
    # The spring cruise of 2015 ran into June.
    season = rep(c("winter", "spring", "summer", "fall", "winter"), c(2, 4, 2, 3, 1))[month],
    block = substr(field$site, 1, 1), site = field$site,
    sl = counts$sl, whales = Reduce(`+`, counts[whale_columns])
  )
  if (filter) visits <- visits[in_stellwagen_analysis(visits), ]
  if (nrow(visits) == 0) {
    stop_cetastat(c(
      "{.file {path}} has none of the visits that the paper analysed.",
      i = "Give {.code filter = FALSE} to keep every row."
    ), "empty")
  }
  rownames(visits) <- NULL
  visits
}

read_stellwagen <- function(path, count_columns) {
  types <- c(local_date = "date", site = "text")
  types[count_columns] <- "number"
  field <- tryCatch(
    read_field_data(path, types = c(types, "text"), quiet = TRUE),
    cetastat_error_column = function(error) {
      stop_cetastat(c(
        "{.file {path}} is not the Stellwagen field file, which has {.field {names(types)}}.",
        i = "Read a table of your own with {.fn read_field_data}."
      ), "column")
    }
  )
  as_table(field, names(types), arg = "path")
}

in_stellwagen_analysis <- function(visits) {
  sites <- c(paste0("N", 1:16), paste0("C", 1:14), paste0("S", 1:14))
  cruises <- c(paste("fall", 2014:2016), paste("spring", c(2015, 2018)))
  repeated <- visits$date == as.Date("2015-05-29") & visits$site %in% c("S1", "S3")
  !is.na(visits$sl) & visits$site %in% sites & paste(visits$season, visits$year) %in% cruises &
    !repeated
}
