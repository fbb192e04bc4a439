#' Read the share of animals that are marked, as a `new_uncertain()`
#' @inheritParams fit_recapture
#' @noRd
read_marked <- function(marked) {
  forms <- list(c("marked", "known"), c("marked", "unmarked"), c("estimate", "cv"), "estimate")
  parts <- named_parts(marked, forms, "marked")
  if (!is.null(parts$cv)) {
    check_number(parts$estimate, above = 0, max = 1, arg = "marked")
    return(estimated_share(parts$estimate, parts$cv, "marked"))
  }
  if (!is.null(parts$marked)) {
    yes <- check_number(parts$marked, min = 1, whole = TRUE, arg = 'marked["marked"]')
    no <- if (is.null(parts$known)) {
      check_number(parts$unmarked, min = 0, whole = TRUE, arg = 'marked["unmarked"]')
    } else {
      check_number(parts$known, min = yes, whole = TRUE, arg = 'marked["known"]') - yes
    }
    return(uncertain_share(yes, no))
  }
  wanted <- "a share of 1, c(estimate = , cv = ), c(marked = , known = ) or draws"
  share <- read_uncertain(marked, "marked", wanted, "marked", range = list(above = 0, max = 1))
  if (isTRUE(share$bare) && share$estimate < 1) {
    share$cautions <- raise_caution("exact_marked_share")
  }
  share
}

# A user's draws may be sorted, or fewer than a chain's.
draw_marked <- function(marked, n) {
  if (is.null(marked$draws)) draw_uncertain(marked, n) else sample(marked$draws, n, replace = TRUE)
}

# Its draws come from R, and replace those of the engine's first node.
with_marked_node <- function(parameters) {
  node <- replace(stem_table("effect", "marked", ""), "role", "marked")
  stack_tables(list(parameters, c(node, node = 1L)))
}
