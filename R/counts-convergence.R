#' @export
draw_cautions.zip_fit <- function(fit) {
  list(model = "count", cautions = term_cautions(fit), kinds = term_caution_kinds)
}
