#' @rdname rules-methods
#' @export
as.data.frame.rule_comparison <- function(x, row.names = NULL, optional = FALSE, ...,
                                          what = "options") {
  x <- upgrade_result(x)
  if (check_choice(what, c("options", "cells")) == "options") {
    return(x$table)
  }
  check_has_map(x)
  rows <- rep(seq_along(x$cell), length(x$after))
  after <- function(name) unlist(lapply(x$after, `[[`, name), use.names = FALSE)
  data.frame(
    label = rep(names(x$after), each = length(x$cell)), take_table_rows(x$places, rows),
    lines_today = x$today$lines[rows], lines = after("lines"),
    risk_today = x$today$risk[rows], risk = after("risk")
  )
}

check_has_map <- function(x) {
  if (is.null(x$grid)) stop_cetastat("These options were compared without a map.", "argument")
}

#' @export
summary.rule_comparison <- function(object, ...) {
  as.data.frame(object)
}

describe_goal <- function(needed) {
  if (needed$assessed) {
    return("the cut that the assessment needs")
  }
  paste("a cut of", format_percent(needed$cut, 3))
}

# Rounded down, so that a cut or a chance that falls short never reads as enough.
format_reached <- function(share) {
  format_points(share, floor)
}

describe_enough <- function(p, needed) {
  text <- ifelse(p > 0.99, "over 99%", ifelse(p < 0.01, "under 1%", format_reached(p)))
  if (length(needed$blocks) > 0) {
    text <- ifelse(p > 0.99, "unknown", ifelse(p < 0.01, text, paste("at most", format_cut(p))))
  }
  replace(text, is.na(p), "not judged")
}

readable_comparison <- function(x) {
  table <- x$table
  columns <- list(Option = table$label, Cut = format_reached(table$cut))
  if (any(table$ucl - table$lcl > 1e-9)) {
    interval <- paste(format_percent(x$level, 4), "interval")
    columns[[interval]] <- paste(format_reached(table$lcl), "to", format_reached(table$ucl))
  }
  if (any(table$cut_other != 0)) columns[["Cut in other deaths"]] <- format_reached(table$cut_other)
  if (!is.null(x$needed)) {
    columns$Chance <- describe_enough(table$p_enough, x$needed)
    columns$Enough <- ifelse(is.na(table$enough), "not judged", ifelse(table$enough, "yes", "no"))
  }
  if (!is.null(x$grid)) {
    amounts <- list(Moved = table$moved, Removed = table$removed, Touched = table$touched)
    columns <- c(columns, lapply(amounts, format_number))
  }
  has_cost <- !is.na(table$cost) & (table$priced | x$cost_unit == "value")
  if (any(has_cost & table$kind != "none")) {
    columns$Cost <- ifelse(has_cost, format_number(table$cost), "no price")
  }
  list2DF(columns)
}

#' What some options' cuts are cuts in
#' @param x (`rule_comparison`) The options.
#' @param rows (`integer` or `logical`) Which of them.
#' @noRd
describe_cut_in <- function(x, rows = TRUE) {
  table <- x$table[rows, ]
  if (all(table$credited)) {
    "deaths in gear"
  } else if (all(!is.na(table$mapped_cut) | table$kind == "none")) {
    "mapped risk"
  } else {
    "the deaths or mapped risk that it acts on"
  }
}

#' Which options are enough, and which is the cheapest, as sentences
#' @inheritParams describe_cut_in
#' @noRd
describe_enough_options <- function(x) {
  table <- x$table
  labels <- function(rows) name_options(table, rows)
  goal <- paste(
    describe_goal(x$needed), "with a chance of at least", format_percent(1 - x$needed$max_risk, 3)
  )
  n_enough <- sum(table$enough, na.rm = TRUE)
  if (length(x$needed$blocks) > 0) {
    return("No option can be called enough, as the assessment cannot say what cut would be.")
  }
  c(
    if (n_enough == 1) {
      sprintf("The one option that reaches %s is %s.", goal, labels(table$enough))
    } else if (n_enough > 1) {
      sprintf("These options reach %s: %s.", goal, labels(table$enough))
    } else if (any(!is.na(table$enough) & table$kind != "none")) {
      sprintf("No option is shown to reach %s.", goal)
    },
    if (n_enough > 1 && any(table$recommended)) {
      sprintf("The cheapest is %s.", labels(table$recommended))
    } else if (n_enough > 1 && x$needed$cut > 0) {
      "Which of them is cheapest cannot be said until each has a price."
    },
    describe_unchosen(x)
  )
}

name_options <- function(table, rows) {
  name_first(format_values(table$label[which(rows)]), 8)
}

#' Whether options have the chance that is needed, but are kept from being enough by a block
#' @inheritParams is_enough
#' @noRd
is_held <- function(options, standard) {
  options$enough %in% FALSE & is_acceptable(1 - options$p_enough, standard$max_risk)
}

# Why some options are not called enough, where their chance does not explain it.
describe_unchosen <- function(x) {
  table <- x$table
  held <- is_held(table, x$needed)
  c(
    if (any(held)) {
      sprintf(
        "The cut of %s may be too large, so it is not called enough.", name_options(table, held)
      )
    },
    if (anyNA(table$enough)) {
      sprintf(
        "A cut that is not known to be one in all the deaths in gear is not judged: %s.",
        name_options(table, is.na(table$enough))
      )
    }
  )
}

describe_options <- function(x) {
  c(
    paste0(
      sprintf("Each option's cut in %s.", describe_cut_in(x)),
      if (!is.null(x$grid)) {
        sprintf(" Gear is counted in %s.", line_unit(x$places))
      }
    ),
    if (!is.null(x$credit)) describe_credit(x$credit),
    if (!is.null(x$needed)) paste(describe_enough_options(x), collapse = " "),
    describe_side_effects(x)
  )
}

describe_side_effects <- function(x) {
  table <- x$table
  label <- format_values(table$label)
  is_lost <- table$cut_if_removed - table$mapped_cut > 0.005 & table$mapped_cut >= 0
  c(
    sprintf(
      "Option %s would cut mapped risk by %s if closed gear vanished, but the gear moves, and %s.",
      label, format_reached(table$cut_if_removed),
      paste("it cuts", format_reached(table$mapped_cut))
    )[which(is_lost)],
    sprintf(
      "Option %s may make things worse: the chance that risk rises is %s.",
      label, format_percent(table$p_worse)
    )[table$p_worse >= 0.025 & table$cut >= -1e-9]
  )
}

#' @export
print.rule_comparison <- function(x, ...) {
  x <- upgrade_result(x)
  print_findings(x, describe_options(x), readable_comparison(x))
}

comparison_tables <- function(x) {
  rules <- vapply(x$rules, paste, "", collapse = " ", USE.NAMES = FALSE)
  list(
    "The options" = data.frame(Option = x$table$label, Rules = sub("^$", "No change.", rules)),
    "What each option does" = readable_comparison(x)
  )
}
