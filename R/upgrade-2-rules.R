# Format 2 kept a second copy of the cautions about the whales.
#' @export
upgrade_from_2.risk_map <- function(x) {
  x$whales$cautions <- NULL
  x
}
