unchecked_caution <- c(convergence = paste(
  "Whether the count model's chains have converged was not checked.",
  "window(fit) gives the same fit, checked."
))

#' @export
draw_cautions.zip_fit <- function(fit) {
  list(model = "count", cautions = term_cautions(fit), kinds = term_caution_kinds)
}
