# The names of the columns of any fit by MCMC, and their draws.

stem_table <- function(role, response, levels, group = NA_character_) {
  stem <- do.call(stem_name, as.list(stem_parts(role, response, group)))
  n <- length(levels)
  list(
    name = if (n == 1) stem else sprintf("%s[%d]", stem, seq_len(n)), stem = rep(stem, n),
    role = rep(role, n), response = rep(response, n), group = rep(group, n), level = levels
  )
}

stem_parts <- function(role, response, group) {
  c(if (role != "effect") role, if (!is.na(group)) group, response)
}

#' Join the parts of a stem, with a dot for anything that would confuse a reader of node names
#' @param ... (`character`) The parts.
#' @noRd
stem_name <- function(...) {
  gsub("[^\\p{L}\\p{N}._]", ".", enc2utf8(paste(..., sep = "_")), perl = TRUE)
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
#' @param fit (`zip_fit`) The fit.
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
  if (is.null(params)) {
    return(nodes)
  }
  check_argument(is.character(params) && length(params) > 0, params, "names of parameters, or NULL")
  params <- expand_ranges(params, nrow(nodes))
  unknown <- setdiff(params, c(nodes$stem, nodes$name))
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "The fit has no {cli::qty(unknown)}node{?s} {.val {unknown}}.",
      i = "It kept {toString(unique(nodes$stem))}."
    ), "argument")
  }
  nodes[nodes$stem %in% params | nodes$name %in% params, ]
}

count_draws <- function(fit) {
  length(fit) * nrow(fit[[1]])
}

#' The draws of one parameter, chain after chain
#' @param column (`integer(1)`) Its column in the fit.
#' @param fit (`zip_fit`) The fit.
#' @noRd
column_draws <- function(column, fit) {
  unlist(lapply(fit, function(chain) .subset(chain, TRUE, column)), use.names = FALSE)
}
