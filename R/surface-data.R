#' A simulated line-transect survey of whales
#'
#' A ship runs lines across an invented shelf, where whales gather along the slope. No row is a real
#' observation. Detection is half-normal, narrower in a rougher sea, and certain on the line.
#'
#' @format A list of three data frames:
#' \describe{
#'   \item{effort}{Waypoints in the order travelled: `Transect.Label`, `longitude`, `latitude`, and
#'     the `depth` in metres and sea state, `beaufort`, of the leg that follows.}
#'   \item{sightings}{`object`, `Transect.Label`, the group's `longitude` and `latitude`, its
#'     `distance` from the line in km, its `size`, and `beaufort`.}
#'   \item{grid}{`cell`, `longitude`, `latitude`, `depth`, a `zone`, the `area` in square km, and
#'   the
#'     `truth`: the whales expected there.}
#' }
#' @source Simulated by `data-raw/surface-survey.R` in the package's repository.
#' @examples
#' sum(simulated_survey$grid$truth)
"simulated_survey"
