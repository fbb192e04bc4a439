#' What the histories can't tell apart, in a model of this form
#' @param designs (`list`) By rate, from `rate_design()`.
#' @param occasions (`data.frame`) Those of the histories.
#' @inheritParams fit_recapture
#' @noRd
confounding_cautions <- function(designs, occasions, open) {
  if (!open) {
    return(character())
  }
  # Whether the fixed effects can move the rate on some occasions and on no others.
  is_free <- function(design, t) {
    alone <- 0 + design$occasion %in% t
    ncol(design$x) > 0 && sum(qr.resid(qr(design$part$x), alone)^2) < 1e-10
  }
  label <- function(t) name_first(as.character(occasions$occasion[t]), 10)
  surveys <- which(occasions$surveyed)
  first <- surveys[1]
  last <- surveys[length(surveys)]
  remedy <- "A random effect, (1 | occasion), or a covariate of effort would tell them apart."
  last_gap <- seq(surveys[length(surveys) - 1], last - 1)
  c(
    character(),
    confounded = if (is_free(designs$detection, last) && is_free(designs$survival, last_gap)) {
      paste(sprintf(paste(
        "The last survival and the last detection are both free, and the data give only their",
        "product. They are confounded, so the abundance of %s rests on the priors."
      ), label(last)), if (length(surveys) > 2) remedy)
    },
    confounded = if (is_free(designs$detection, first)) {
      paste(sprintf(paste(
        "The first detection is free, and is confounded with the starting stock, so the abundance",
        "of %s and the entries that follow it rest on the priors."
      ), label(first)), remedy)
    },
    unsurveyed = if (!all(occasions$surveyed)) {
      sprintf(paste(
        "There was no survey in %s. The data can't tell entries and deaths just before from those",
        "just after, so the model and its priors set the abundance there."
      ), label(!occasions$surveyed))
    }
  )
}

#' @export
draw_cautions.recapture_fit <- function(fit) {
  list(model = "mark-recapture", cautions = long_tail_caution(fit), kinds = "tail")
}

# Histories can't show animals that are almost never seen (Link 2003).
long_tail_caution <- function(fit) {
  nodes <- kept_nodes(fit)
  ratios <- vapply(nodes$column[nodes$stem == "N"], function(column) {
    ends <- stats::quantile(column_draws(column, fit), c(0.5, 0.975), names = FALSE)
    ends[2] / max(ends[1], 1)
  }, 0)
  varied <- result_info(fit)$spec$varied
  if (isTRUE(stats::median(ratios) > if (varied) 1.5 else 2)) {
    c(tail = paste(
      "Abundance has a long upper tail: its upper limit is",
      format_number(stats::median(ratios), 2),
      "times its median.",
      if (varied) {
        "Animals differ in detection, and the data say little of those that are hardest to see."
      } else {
        "There are too few resightings to bound it."
      },
      "Rely on the lower limit, and see whether the median moves with the priors."
    ))
  }
}

recapture_caution_types <- list()
