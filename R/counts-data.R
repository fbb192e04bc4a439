#' A simulated survey of sand lance and humpback whales
#'
#' Simulated counts that look like the Stellwagen Bank survey of Silva, Wiley and Fay: three blocks
#' of sites visited on five cruises, with counts drawn from their model at values near their
#' estimates. No row is a real observation, and the positions are invented. For the real survey, see
#' [study_data()].
#'
#' @format A data frame with a row for each visit to a site:
#' \describe{
#'   \item{date, year, season}{When the cruise was.}
#'   \item{block, site}{The block (north, central or south) and the site within it.}
#'   \item{lon, lat}{The site's position, in decimal degrees.}
#'   \item{depth}{The site's depth in metres. It has no effect on the counts.}
#'   \item{sl}{Sand lance in a grab of the sea bed.}
#'   \item{whales}{Humpback whales seen from the site.}
#' }
#' @source Simulated by `data-raw/counts-sandlance.R` in the package's repository.
#' @examples
#' aggregate(cbind(sl, whales) ~ block, sandlance, sum)
"sandlance"
