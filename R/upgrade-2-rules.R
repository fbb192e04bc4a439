# Format 2 kept a second copy of the cautions about the whales. It did not record whether a share of
# all in endlines was stated.
#' @export
upgrade_from_2.risk_map <- function(x) {
  x$whales$cautions <- NULL
  x$share$is_stated <- x$share$estimate[[1]] < 1 || !is.null(x$share$counts)
  x["covers"] <- list(NULL)
  x
}
