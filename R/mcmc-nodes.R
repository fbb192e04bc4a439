# The names of the columns of any fit by MCMC, and their draws.

stem_table <- function(role, response, levels, group = NA_character_) {
  stem <- do.call(stem_name, as.list(stem_parts(role, response, group)))
  n <- length(levels)
  list(
    name = if (n == 1) stem else sprintf("%s[%d]", stem, seq_len(n)), stem = rep(stem, n),
    role = rep(role, n), response = rep(response, n), group = rep(group, n), level = levels
  )
}

expand_ranges <- function(names, most) {
  unlist(lapply(gsub(" ", "", names), expand_range, most))
}

# A range longer than the `most` elements of any stem is left whole, to be refused by name.
expand_range <- function(name, most) {
  parts <- regmatches(name, regexec("^(.+)\\[([0-9]{1,7}):([0-9]{1,7})\\]$", name))[[1]]
  ends <- as.integer(parts[3:4])
  if (anyNA(ends) || abs(diff(ends)) >= most) name else sprintf("%s[%d]", parts[2], ends[1]:ends[2])
}

#' The nodes that a fit kept
#' @param fit (`mcmc_fit`) The fit.
#' @param params (`character` or `NULL`) Only these stems or nodes.
#' @return Their `name`, `stem`, `column` in the fit, and the `role`, `response`, `group` and
#'   `level` of `parameter_table()`. The role of a node by row is `"row"`.
#' @noRd
kept_nodes <- function(fit, params = NULL) {
  name <- colnames(fit[[1]])
  parameters <- result_info(fit)$spec$parameters
  nodes <- parameters[match(name, parameters$name), ]
  nodes[is.na(nodes$name), c("role", "level")] <- list("row", "")
  nodes[c("name", "stem", "column")] <- list(name, sub("\\[.*", "", name), seq_along(name))
  if (is.null(params)) nodes else pick_nodes(nodes, params, "params", "The fit")
}

#' Each parameter's column in a fit, or 0; stops unless the needed ones were kept
#' @param fit (`mcmc_fit`) The fit.
#' @param needed (`integer`) Positions. Those beyond the parameters are unseen levels.
#' @noRd
kept_columns <- function(fit, needed) {
  parameters <- result_info(fit)$spec$parameters
  columns <- match(parameters$name, colnames(fit[[1]]), nomatch = 0L)
  lost <- unique(parameters$stem[intersect(which(columns == 0), needed)])
  if (length(lost) > 0) {
    stop_cetastat(c(
      "This needs draws of {.field {lost}}, which the fit did not keep in full.",
      i = "Sample again with {.val {lost}} in {.arg variable.names}, or with {.code NULL} for all."
    ), "not_kept")
  }
  columns
}

#' The rows of a table of nodes that a user names
#' @param nodes (`data.frame`) Their `name` and `stem`.
#' @param wanted (`any`) The argument: stems, single nodes, or ranges as in `site_sl[1:5]`.
#' @param arg,owner (`character(1)`) Its name, and whose nodes they are, for messages.
#' @param stems (`character`) Those to offer in place of an unknown one.
#' @noRd
pick_nodes <- function(nodes, wanted, arg, owner = "The model", stems = unique(nodes$stem)) {
  check_node_names(wanted, arg)
  wanted <- expand_ranges(wanted, nrow(nodes))
  unknown <- setdiff(wanted, c(nodes$stem, nodes$name))
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "{owner} has no {cli::qty(unknown)}node{?s} {.val {unknown}}.",
      i = "Its stems are {toString(stems)}."
    ), "argument")
  }
  nodes[nodes$stem %in% wanted | nodes$name %in% wanted, ]
}

check_node_names <- function(names, arg) {
  is_names <- is.character(names) && length(names) > 0 && !anyNA(names)
  check_argument(is_names, names, "names of parameters, or NULL", arg)
}

#' The posterior of a fit's main parameters, as a table in words
#' @inheritParams kept_nodes
#' @noRd
readable_posterior <- function(fit, labels = NULL) {
  nodes <- kept_nodes(fit)
  nodes <- nodes[!nodes$role %in% c("effect", "row", "derived"), ]
  if (nrow(nodes) == 0) {
    return(NULL)
  }
  words <- c(
    beta = "", alpha = "link to", var = "variance of", cor = "correlation of", phi = "availability",
    gamma = "availability", rho = "correlation over a step of", range = "range of",
    marked = "share marked", transient = "share of newcomers that are transients",
    transient_start = "share of the first session's animals that are transients",
    leave = "chance of leaving", stay_away = "chance of staying away", trap = "trap response"
  )
  what <- ifelse(nodes$role %in% names(words), words[nodes$role], nodes$role)
  level <- coefficient_words(replace(nodes$level, is.na(nodes$level), ""), labels)
  group <- sub("^id$", "animal", replace(nodes$group, is.na(nodes$group), ""))
  is_smooth <- startsWith(group, "s.")
  group[is_smooth] <- paste("the smooth of", substring(group[is_smooth], 3))
  group <- coefficient_words(group, labels)
  table <- summary(fit, params = nodes$name)
  data.frame(
    Of = nodes$response, Parameter = upper_first(plain_text(paste(what, group, level))),
    estimate = table$`50%`, lcl = table$`2.5%`, ucl = table$`97.5%`, Rhat = table$Rhat,
    n.eff = round(table$n.eff)
  )
}

count_draws <- function(fit) {
  length(fit) * nrow(fit[[1]])
}

#' The draws of one parameter, chain after chain
#' @param column (`integer(1)`) Its column in the fit.
#' @param fit (`mcmc_fit`) The fit.
#' @noRd
column_draws <- function(column, fit) {
  unlist(lapply(fit, function(chain) .subset(chain, TRUE, column)), use.names = FALSE)
}
