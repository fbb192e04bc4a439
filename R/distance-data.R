#' A simulated harbour porpoise survey
#'
#' **These data are simulated.** They follow the 2019 survey of Southeast Alaska by Zerbini et al.,
#' whose sightings are not public: its strata, effort, densities, group sizes and fall in density
#' with sea state. Areas, transects and every sighting are made up. Of 2,000 simulated surveys, this
#' is the one whose counts are closest to the published means. It says nothing about real porpoises.
#'
#' Distances and effort are in km, and areas in square km.
#'
#' @format A list:
#' \describe{
#'   \item{`survey`}{A flat file of line transects in the main water bodies (`MWB_North`,
#'     `MWB_South`) and wide inlets (`Inlets_North`): `Region.Label`, `Area`, `Sample.Label`,
#'     `Effort`, `beaufort`, `distance` and `size`.}
#'   \item{`strips`}{The narrow inlets of `Inlets_North`, a row each: `Region.Label`,
#'     `Sample.Label`, `Covered`, `Effort`, `groups` and `count`.}
#'   \item{`historic`}{A flat file of earlier surveys, for [estimate_g0()].}
#'   \item{`regions`}{The stock of each stratum.}
#'   \item{`truth`}{The expected number of porpoises in each stratum, as simulated.}
#' }
#' @source `data-raw/distance-porpoise.R` in the package's repository.
#' @examples
#' head(porpoise$survey)
#' head(porpoise$strips)
#' @usage porpoise
#' @docType data
#' @keywords datasets
#' @name porpoise
NULL
