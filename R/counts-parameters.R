# What can be kept for each row of the data, in the order in which the engine numbers it.
row_roles <- c("lambda", "z", "mu", "y")

#' A kind of parameter
#'
#' @param prior (`zip_prior`) Its default prior.
#' @param kinds (`character`) The kinds of prior that a user may give it.
#' @param start (`function`) Scattered starting values from standard normals. Under a uniform prior
#'   they are scattered between its limits instead.
#' @param effect (`character(1)`) What `tidy()` calls it.
#' @param limits (`numeric(2)`) What a uniform prior must lie within.
#' @param text (`character(1)` or `NULL`) Its prior in words, if that is a joint one.
#' @noRd
new_role <- function(prior, kinds = prior$kind, start = function(noise) 0.3 * noise,
                     effect = "auxiliary", limits = c(0, Inf), text = NULL) {
  list(prior = prior, kinds = kinds, start = start, effect = effect, limits = limits, text = text)
}

#' Every kind of parameter, by the name that begins its stems
#' @noRd
parameter_roles <- function() {
  shared <- list(
    beta = new_role(prior_normal(0, 2.5), effect = "fixed"),
    alpha = new_role(prior_normal(0, 2.5), effect = "fixed"),
    gamma = new_role(prior_normal(0, 1.5), effect = "fixed"),
    var = new_role(
      prior_half_t(3, 2.5), c("half_t", "gamma_precision"), function(noise) exp(noise - 1),
      effect = "ran_pars"
    ),
    phi = new_role(prior_beta(1, 1), start = function(noise) stats::plogis(0.5 + noise)),
    effect = new_role(new_prior("random", variance = 0, unused = 0), effect = "ran_vals")
  )
  c(shared, do.call(c, lapply(unname(c(count_families(), term_kinds())), `[[`, "parameters")))
}

#' The parameters of a model, in the order of a fit's columns
#'
#' A parameter's row number is its position in the engine's flat vector of values.
#'
#' @param responses (`list`) The responses of a spec.
#' @return A data frame of the `name`, the `stem`, the `role` (see `parameter_roles()`), the
#'   `response`, the random term's name as `group`, and the `level`: the name of the level, column
#'   or prey.
#' @noRd
parameter_table <- function(responses) {
  stems <- do.call(c, lapply(unname(responses), response_stems))
  if (length(stems) == 0) {
    stop_cetastat("The model has no parameter to estimate.", "formula")
  }
  names <- vapply(stems, function(stem) stem$stem[1], "")
  all_names <- c(names, outer(row_roles, names(responses), stem_name))
  clashing <- unique(all_names[duplicated(all_names)])
  if (length(clashing) > 0) {
    stop_cetastat(c(
      "Two sets of parameters would be named {.field {clashing}}.",
      i = "Rename the grouping column or the response, or remove the repeated term."
    ), "formula")
  }
  stack_tables(stems[order(names, method = "radix")])
}

response_stems <- function(response) {
  stem <- function(role, levels, group = NA_character_) {
    if (length(levels) > 0) stem_table(role, response$name, levels, group)
  }
  availability <- response$availability
  stems <- list(
    stem("beta", response$fixed[["names"]] %||% colnames(response$fixed$x)),
    stem("alpha", response$prey),
    stem("phi", if (identical(availability$type, "level")) availability$levels),
    stem("gamma", colnames(availability$x))
  )
  stems <- c(stems, lapply(family_roles(response), stem, ""))
  for (term in response$random) {
    stems <- c(
      stems,
      list(stem("effect", term$levels, term$name), stem("var", term$by$levels %||% "", term$name))
    )
  }
  for (one in do.call(c, lapply(response$terms, `[[`, "stems"))) {
    stems <- c(stems, list(stem(one$role, one$levels, one$group)))
  }
  Filter(Negate(is.null), stems)
}

#' The positions of a set of parameters
#' @param spec (`list`) From `count_spec()`.
#' @param role (`character(1)`) As in `parameter_table()`.
#' @param response (`character(1)`) The response.
#' @param group (`character(1)` or `NULL`) The random term, for an effect or a variance.
#' @noRd
parameter_positions <- function(spec, role, response, group = NULL) {
  table <- spec$parameters
  in_group <- if (is.null(group)) TRUE else table$group %in% group
  which(table$role == role & table$response == response & in_group)
}

all_stems <- function(spec) {
  c(unique(spec$parameters$stem), outer(row_roles, names(spec$responses), stem_name))
}

#' The nodes that `variable.names` asks for, sorted by stem
#'
#' @param spec (`list`) From `count_spec()`.
#' @param wanted (`character` or `NULL`) Stems, single nodes, or ranges as in `site_sl[1:5]`.
#' @return Rows like those of `parameter_table()`, with the engine's number for each as `node`.
#' @noRd
select_nodes <- function(spec, wanted) {
  nodes <- spec$parameters
  nodes$node <- seq_len(nrow(nodes))
  if (is.null(wanted)) {
    return(nodes)
  }
  check_node_names(wanted, "variable.names")
  n_rows <- nrow(spec$data)
  by_row <- expand.grid(
    role = row_roles, response = names(spec$responses), stringsAsFactors = FALSE
  )
  row_stems <- stem_name(by_row$role, by_row$response)
  extra <- lapply(which(row_stems %in% sub(" *\\[.*", "", trimws(wanted))), function(i) {
    table <- stem_table(by_row$role[i], by_row$response[i], character(n_rows))
    c(table, list(node = nrow(spec$priors) + (i - 1L) * n_rows + seq_len(n_rows)))
  })
  nodes <- stack_tables(c(list(nodes), extra))
  nodes <- pick_nodes(nodes, wanted, "variable.names", stems = all_stems(spec))
  nodes[order(nodes$stem, method = "radix"), ]
}
