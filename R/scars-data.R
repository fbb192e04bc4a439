#' A simulated catalogue of scored whale photos
#'
#' These whales do not exist. The table is simulated to look like the Oregon catalogue of Derville
#' et al., which `study_data("oregon")` reads. Males were given more scars than females, and side
#' views of the tailstock show scars best. Scarring peaks in 2020, and does not vary with latitude.
#'
#' @format A data frame with a row for each photo, unfiltered:
#' \describe{
#'   \item{photo}{The row number.}
#'   \item{id}{The whale's code.}
#'   \item{date, year}{When it was photographed.}
#'   \item{lon, lat}{Where, in decimal degrees.}
#'   \item{sex}{`"F"`, `"M"` or `NA`.}
#'   \item{photo_type}{`"fluke"`, or the `"dorsal"`, `"forward"`, `"perpendicular"` or `"ventral"`
#'     view of the tailstock.}
#'   \item{side}{`"L"` or `"R"` for forward and perpendicular photos, else `NA`.}
#'   \item{quality}{1 (best) to 4 (unusable).}
#'   \item{category}{1 (most likely entangled) to 4 (unlikely); `NA` if the photo is unusable.}
#'   \item{dorsal_peduncle, ventral_peduncle, left_flank, right_flank, left_fluke, right_fluke}{The
#'     region's score, from 0 (no marks) to 5 (worst); `NA` if it was not seen.}
#' }
#' @source Simulated by `data-raw/scars-simulated-photos.R` in the package's repository.
#' @family scored photos
#' @examples
#' head(simulated_photos)
#' @docType data
#' @keywords datasets
#' @usage simulated_photos
#' @name simulated_photos
NULL
