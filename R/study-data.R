#' The real data of two studies
#'
#' Reads the data that the authors of a study published, and prepares them as their paper does. The
#' files are not part of cetastat: without `path`, the file is downloaded once from the authors'
#' repository, checked against its MD5 sum, and kept in `tools::R_user_dir("cetastat", "cache")`.
#' That folder can be deleted at any time.
#'
#' @section Stellwagen:
#' Counts of sand lance and humpback whales on Stellwagen Bank, by Silva, Wiley and Fay: the file
#' `vis_obs_clean_july2020.csv` of the GitHub repository
#' `tammylsilva/sand_lance_humpback_bayesian_model`, which states no licence.
#'
#' A row is a visit to a site, with `date`, `year`, `season`, `block`, `site`, `sl` (sand lance) and
#' `whales`. With `filter = TRUE`, the result has the 164 visits with a sand lance count at the
#' standard sites (N1-N16, C1-C14, S1-S14) in the fall of 2014 to 2016 and the spring of 2015 and
#' 2018, less two repeats.
#'
#' @section Oregon:
#' Photographs of humpback whales off Oregon, scored for scars by Derville et al.: the file
#' `Inputs/score_df.RData` of the GitHub repository `SoleneDerville/HW_scarring_analysis` (CC0).
#'
#' A row is a photograph. With `filter = TRUE`, the result has those that are of usable quality,
#' show an identified whale, and were taken within Oregon's latitudes. The columns that hold
#' people's names are left out.
#'
#' @param name (`character(1)`) `"stellwagen"` or `"oregon"`.
#' @param path (`character(1)` or `NULL`) A copy of the authors' file, to use in place of a
#'   download.
#' @param filter (`logical(1)`) Whether to keep only the rows that the paper analysed.
#' @return A data frame.
#' @export
#' @examples
#' # Three visits, made up in the layout of the Stellwagen field file
#' path <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "local_date,site,sl,HUWH_fd,HUWH_sw,HUWH_ot,HUWH_co",
#'   "9/23/2014,S2,4,1,2,0,0",
#'   "9/23/2014,S3,nd,0,0,0,0",
#'   "7/18/2018,N1,0,0,1,0,0"
#' ), path)
#' study_data("stellwagen", path)
#' study_data("stellwagen", path, filter = FALSE)
#'
#' \dontrun{
#' # Needs the internet the first time
#' study_data("stellwagen")
#' }
study_data <- function(name, path = NULL, filter = TRUE) {
  check_choice(name, names(study_sources))
  check_flag(filter)
  path <- path %||% fetch_study_file(study_sources[[name]])
  check_readable_file(path)
  switch(name,
    stellwagen = prepare_stellwagen(path, filter),
    oregon = prepare_oregon(path, filter)
  )
}

github_file_url <- function(repository, commit, file) {
  paste("https://raw.githubusercontent.com", repository, commit, file, sep = "/")
}

study_sources <- list(
  stellwagen = list(
    url = github_file_url(
      "tammylsilva/sand_lance_humpback_bayesian_model",
      "6cf29dc31cc3a3467173745b025bed587417f6e0", "vis_obs_clean_july2020.csv"
    ),
    md5 = "fa759311f122a47724123506919f1427"
  ),
  oregon = list(
    url = github_file_url(
      "SoleneDerville/HW_scarring_analysis",
      "351fd0288ba7ad0d2d86885adc1ceb3338c5baee", "Inputs/score_df.RData"
    ),
    md5 = "73e3f53c3855c0e66b5b9b09783154cb"
  )
)

#' The path of a study's file in the cache, downloaded if it is absent or damaged
#' @param source (`list`) Its `url` and `md5`.
#' @param cache (`character(1)`) The folder.
#' @noRd
fetch_study_file <- function(source, cache = tools::R_user_dir("cetastat", "cache")) {
  path <- file.path(cache, basename(source$url))
  is_intact <- function(file) identical(unname(tools::md5sum(file)), source$md5)
  if (is_intact(path)) {
    return(path)
  }
  advice <- "Fetch {.file {basename(path)}} from {.url {source$url}}, and give it as {.arg path}."
  download <- tempfile()
  failure <- rlang::catch_cnd(
    utils::download.file(source$url, download, mode = "wb", quiet = TRUE), c("warning", "error")
  )
  if (!is_intact(download)) {
    unlink(download)
    problem <- if (is.null(failure)) {
      "The download is not the file that the paper used: its MD5 sum is not {source$md5}."
    } else {
      "The data could not be downloaded. This computer may be offline."
    }
    stop_cetastat(c(problem, i = advice), "download", parent = failure)
  }
  # Where the cache cannot be written, the download still serves this call.
  dir.create(cache, recursive = TRUE, showWarnings = FALSE)
  if (!suppressWarnings(file.copy(download, path, overwrite = TRUE))) {
    return(download)
  }
  unlink(download)
  path
}
