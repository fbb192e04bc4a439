#' A page on which a manager draws a closure and sees what it does
#'
#' Writes one HTML file that can be sent by email and opened in any recent browser. It needs no R,
#' no server and no network. On it, people draw closures or pick zones, add ropeless gear or fewer
#' traps, and see the cut, whether it is enough, and where the gear goes. They can keep options side
#' by side, share them as a link, print them on one sheet, and save one for [read_rules()].
#' The map has a coast if it is in longitude and latitude, and the maps package is installed.
#'
#' @section How the page judges:
#' The page's cut is that of [compare_rules()]. Its interval and chance come from draws of its own,
#' which are the same every time that it is opened. The blocks of the map and of the assessment hold
#' on it as they do in R.
#'
#' Someone who tries closure after closure will find one that looks enough by luck. So the page asks
#' two more things, and says "too close to call" of an option that fails either.
#' * The chance must clear the mark by four Monte Carlo errors of the page and of [compare_rules()]
#'   together.
#' * The highest estimates of whales are partly error, and they are the ones that people draw round.
#'   So an option whose places or periods were chosen on the page must also be enough when its cut
#'   is lowered to that on estimates that are shrunk to allow for their error. [compare_rules()]
#'   asks the same of any outline or list of cells, and so of the rules that the page saves.
#'
#' Rules from [reduce_deaths()] can be kept or deleted on the page, but not changed.
#'
#' @section What the file holds:
#' Anyone who has the file can read these, and **the amounts of gear may be confidential**:
#' * each cell's name, position and shape, and its zone;
#' * for each cell, period and fishery, the `lines`, the `threat`, any `value`, the `groundline` if
#'   it entangles whales, and the `traps` if one of the `options` lengthens trawls;
#' * the whales, with their CVs or some of their draws;
#' * the `options`, with the text of their conditions, and the warnings of the map and assessment;
#' * the cut that is needed, as draws, and the assessment's finding in words.
#'
#' It holds no other column. A link or a saved file holds only rules. The browser also keeps the
#' last rules, so that they survive closing the page.
#'
#' @section Size:
#' A map may have up to 25,000 cells and 600,000 rows. With 2,000 cells and 12 months, the file is
#' under 10 MB. If the map stores draws of its whales, the page takes as many as fit in that size,
#' but at least 200, and the map may then have up to 100,000 pairs of a cell and a period.
#'
#' @param map (`risk_map`) From [risk_map()].
#' @param file (`character(1)`) The file to write, ending in `.html`.
#' @param options (`list`, `rule_comparison` or `NULL`) The options to start from, named by their
#'   labels. Each is a [rule][gear-rules] or a list of rules. A result of [compare_rules()] does not
#'   keep its rules, so its options are shown as they were worked out, and cannot be changed.
#' @param title (`character(1)`) The title of the page.
#' @param overwrite (`logical(1)`) Whether to replace a file that exists.
#' @param zones (`character(1)` or `NULL`) The column of the map that names the zones to pick from.
#'   By default it is a column `zone`, `management_area` or `region`. With none, the map is divided
#'   in nine by the compass.
#' @inheritParams compare_rules
#' @return `file`, invisibly.
#' @family gear rules
#' @examples
#' map <- risk_map(simulated_grid, simulated_grid, share = c(endline = 1), covers = 0.9)
#' file <- tempfile(fileext = ".html")
#' write_explorer(map, file,
#'   needed = 0.3,
#'   options = list(
#'     "Winter closure" = close_area(~ zone == "South offshore", when = 1:3),
#'     "Ropeless in summer" = modify_gear(c(0.8, 0.9), when = 5:10, prevents = "entanglements")
#'   )
#' )
#' if (interactive()) utils::browseURL(file)
#' unlink(file)
#' @export
write_explorer <- function(map, file, needed = NULL, options = NULL,
                           title = "Whales and fishing gear", overwrite = FALSE, zones = NULL) {
  stop_if_missing(missing(map), "map")
  map <- open_map(map)
  check_string(file)
  check_argument(grepl("[.]html?$", file, ignore.case = TRUE), file, "a name that ends in .html")
  check_string(title)
  check_flag(overwrite)
  check_explorer_size(map)
  report_target(file, overwrite)
  standard <- if (!is.null(needed)) read_needed(needed, "needed")
  start <- explorer_options(options, map, standard, zone_rows(map, zones))
  data <- c(
    explorer_map(map, start$has_trawls), start[names(start) != "has_trawls"],
    list(standard = explorer_standard(map, needed, standard))
  )
  json <- as_json(data)
  data$errors <- explorer_errors(map, spent = nchar(json, "bytes"))
  data$id <- rlang::hash(data)
  json <- join_json(json, as_json(data[intersect(c("errors", "id"), names(data))]))
  # The target is checked again, since a file may have appeared there while the page was made.
  write_whole_file(explorer_html(as_utf8(title), json), report_target(file, overwrite))
  invisible(file)
}

check_explorer_size <- function(map) {
  sizes <- c(
    cells = length(map$grid$cells), rows = nrow(map$rows),
    "cells and periods with draws of whales" = ncol(map$whales$draws) %||% 0
  )
  limits <- c(25000, 6e5, 1e5)
  worst <- which.max(sizes / limits)
  if (sizes[worst] > limits[worst]) {
    side <- ceiling(sqrt(sizes[worst] / limits[worst]))
    stop_cetastat(c(
      "{.arg map} has {format_number(sizes[worst])} {names(worst)}, and a page takes at most
       {format_number(limits[worst])}.",
      i = "Join the cells in blocks of {side} by {side}, averaging the whales and adding up the
           gear, and make the map again. {.fn risk_map} adds up gear that is given by position.",
      i = "Or map a smaller area, or merge periods or fisheries."
    ), "size")
  }
}

# A plain vector of length 1 is a scalar, and one in I() is an array.
as_json <- function(x) {
  as.character(jsonlite::toJSON(x, auto_unbox = TRUE, digits = NA, null = "null", na = "null"))
}

# The members of two JSON objects, as one object.
join_json <- function(first, second) {
  paste0(substr(first, 1, nchar(first) - 1), ",", substr(second, 2, nchar(second)))
}

#' The page: its frame, style and script, and the data
#' @param json (`character(1)`) What `inst/explorer/types.js` calls `Page`.
#' @inheritParams write_explorer
#' @noRd
explorer_html <- function(title, json) {
  folder <- system.file("explorer", package = "cetastat", mustWork = TRUE)
  text_of <- function(files) {
    paste(unlist(lapply(file.path(folder, files), readLines, encoding = "UTF-8")), collapse = "\n")
  }
  # The modules become one, in which the last starts the page.
  modules <- sort(list.files(folder, "[.]js$", recursive = TRUE), method = "radix")
  script <- text_of(c(setdiff(modules, c("types.js", "main.js")), "main.js"))
  script <- gsub("(?m)^import [^;]+;$|^export ", "", script, perl = TRUE)
  paste0(
    '<!DOCTYPE html>\n<html lang="en">\n<head>\n', text_of("head.html"),
    "\n<title>", htmltools::htmlEscape(title), "</title>\n<style>\n",
    text_of(c("screen.css", "print.css")), "\n</style>\n</head>\n<body>\n", text_of("body.html"),
    # With no "<" in them, the data cannot end their element.
    '\n<script type="application/json" id="data">',
    gsub("<", "\\u003c", json, fixed = TRUE),
    '</script>\n<script type="module">\n', script, "\n</script>\n</body>\n</html>\n"
  )
}
