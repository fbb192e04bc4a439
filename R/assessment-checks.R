# The blocks on an assessment, those that the user accepts, and the table of what was checked.

#' Each kind of block, with what holds when there is none
#' @noRd
known_checks <- function() {
  types <- Filter(function(type) !is.null(type$check), caution_types())
  checks <- rlang::set_names(vapply(types, `[[`, "", "check"), vapply(types, `[[`, "", "kind"))
  gsub("\\s+", " ", checks[!duplicated(names(checks))])
}

#' @param accept (`any`) The argument of `assess_stock()`.
#' @return The reasons, by kind.
#' @noRd
read_accept <- function(accept) {
  if (length(accept) == 0) {
    return(character())
  }
  if (rlang::is_bare_list(accept)) accept <- unlist(accept)
  has_reasons <- is.character(accept) && rlang::is_dictionaryish(accept) &&
    !anyNA(accept) && all(nzchar(trimws(accept)))
  check_argument(has_reasons, accept, 'reasons by kind, as in c(decline = "The stock has moved.")')
  accept
}

#' Stop for a kind in `accept` that no block could have
#' @param accepted (`character`) From `read_accept()`.
#' @param cautions (`list`) All those of the assessment.
#' @noRd
check_accepted_kinds <- function(accepted, cautions) {
  raised <- unique(names(blocks_among(cautions, c("block", "rule_block"))))
  unknown <- setdiff(names(accepted), c(raised, names(known_checks())))
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "{.arg accept} names {.val {unknown}}, which {?is/are} no kind of check.",
      i = if (length(raised) > 0) "Those that failed here are {.val {raised}}."
    ), "argument")
  }
}

#' The blocks on a verdict that were not accepted
#' @param x (`stock_assessment`) The assessment.
#' @noRd
standing_blocks <- function(x) {
  blocks <- blocks_among(cautions_of(x))
  blocks[!names(blocks) %in% names(x$accepted)]
}

# Any stock could fail these, so the table says so when they were not checked.
standing_checks <- c("minimum", "decline", "old_abundance", "convergence", "extrapolation")

#' @inheritParams standing_blocks
#' @noRd
checks_table <- function(x) {
  failed <- names(blocks_among(cautions_of(x), c("block", "rule_block")))
  checked <- deaths_of(x)$checked
  kind <- unique(c(failed, checked, standing_checks))
  status <- ifelse(kind %in% checked, "passed", "not checked")
  status[kind %in% failed] <- ifelse(unique(failed) %in% names(x$accepted), "accepted", "failed")
  check <- unname(known_checks()[kind])
  check[is.na(check)] <- "A result that an earlier version saved is sound"
  is_on_options <- kind %in% failed & !kind %in% names(blocks_among(cautions_of(x)))
  check[is_on_options] <- paste(check[is_on_options], "(for options only)")
  reason <- ifelse(status == "accepted", unname(x$accepted[kind]), NA_character_)
  data.frame(kind, check, status, reason)
}

readable_checks <- function(x) {
  checks <- checks_table(x)
  table <- data.frame(Check = checks$check, Status = upper_first(checks$status))
  if (any(checks$status == "accepted")) {
    table[["Why it was accepted"]] <- replace(checks$reason, is.na(checks$reason), "")
  }
  table
}

describe_checks <- function(x) {
  checks <- checks_table(x)
  failed <- checks$check[checks$kind %in% names(standing_blocks(x))]
  accepted <- checks[checks$status == "accepted", ]
  sentences <- c(
    if (length(failed) > 0) {
      sprintf(
        "The stock cannot be cleared, and no rule can be called enough, while %s: %s.",
        if (length(failed) == 1) "this check fails" else "these checks fail",
        paste(format_values(failed), collapse = "; ")
      )
    },
    sprintf(
      "The check %s failed, and that was accepted for this reason: %s",
      format_values(accepted$check), sub("([^.!?])$", "\\1.", accepted$reason)
    )
  )
  if (length(sentences) > 0) paste(sentences, collapse = " ")
}
