#' The same count model for JAGS
#'
#' Writes the model with its priors in the BUGS language, as a second opinion or as the start of a
#' model that cetastat cannot fit. The nodes have cetastat's names, so summaries line up. Only a
#' name that JAGS cannot read changes: each such character becomes a dot. Levels and covariates
#' reach JAGS as numbers in `data`, never as code.
#'
#' JAGS has no sparse matrices, so a model with a `field()` is refused. Correlated slopes and `rw()`
#' are written in terms of other nodes, whose initial values JAGS chooses.
#'
#' @param model (`zip_model` or `zip_fit`) The model. A fit gives initial values for the
#'   parameters that it kept.
#' @return A list for `rjags::jags.model()`: the `code`, as one string, the `data`, and `inits` for
#'   each chain, which start JAGS where the model's chains are.
#' @examples
#' model <- zip_model(sl ~ block + (1 | site), sandlance, n.chains = 2, seed = 1)
#' jags <- as_jags(model)
#' cat(jags$code)
#' if (requireNamespace("rjags", quietly = TRUE)) {
#'   twin <- rjags::jags.model(textConnection(jags$code), jags$data, jags$inits, n.chains = 2)
#'   summary(rjags::coda.samples(twin, "beta_sl", n.iter = 500))
#' }
#' @export
as_jags <- function(model) {
  spec <- with_wide_as_terms(spec_of(model))
  node <- jags_namer(spec)
  joint <- map_terms(spec, function(term, response) list(jags_term(term, response, node)))
  derived <- unlist(lapply(joint, `[[`, "derived"))
  parts <- c(
    lapply(unname(spec$responses), jags_response, spec, node), joint,
    lapply(unique(spec$parameters$stem), jags_prior, spec, node)
  )
  states <- lapply(chain_values(model), to_sampled, spec = spec_of(model))
  seeds <- with_seed(result_info(model)$seed, sample.int(1e8, length(states)))
  list(
    code = paste(
      c("model {", paste0("  ", unlist(lapply(parts, `[[`, "code"))), "}\n"), collapse = "\n"
    ),
    data = c(list(n = nrow(spec$data)), do.call(c, lapply(parts, `[[`, "data"))),
    inits = Map(function(values, seed) {
      inits <- jags_inits(values, seed, spec, node)
      inits[!names(inits) %in% derived]
    }, states, seeds)
  )
}

#' The joint prior of a term's coefficients, if they have one
#'
#' Its kind gets `name(role, groups, purpose)`, which gives the names of the term's nodes.
#'
#' @param term,response (`list`) The term, and its response.
#' @param node (`function`) From `jags_namer()`.
#' @noRd
jags_term <- function(term, response, node) {
  write <- kind_of(term)$jags
  if (is.character(write)) stop_jags(response, term$label, write)
  write(term, function(role, groups = term$name, purpose = NULL) {
    parts <- c(if (role != "effect") list(role), list(groups, response$name))
    node(do.call(stem_name, parts), purpose)
  })
}

jags_basis <- function(basis, stem, node) {
  if (!is.null(basis$x)) {
    return(list(
      code = sprintf("inprod(%s[i, ], %s)", node(stem, "x"), node(stem)),
      data = rlang::set_names(list(basis$x), node(stem, "x"))
    ))
  }
  part <- jags_lookup(stem, basis$lookups[[1]]$level, node)
  weight <- basis$lookups[[1]]$weight
  if (any(weight != 1)) {
    part$code <- sprintf("%s * %s[i]", part$code, node(stem, "x"))
    part$data <- c(part$data, rlang::set_names(list(weight), node(stem, "x")))
  }
  part
}

#' A function that gives a stem's name in JAGS
#'
#' `node(stem)` is the stem itself, and `node(stem, "level")` a node that goes with it. The latter
#' ends in `_level.`, and no stem does, so the user's names cannot collide with ours.
#'
#' @param spec (`list`) From `count_spec()`.
#' @noRd
jags_namer <- function(spec) {
  stems <- all_stems(spec)
  safe <- sub("^([^A-Za-z])", "X\\1", gsub("[^A-Za-z0-9._]", ".", stems, perl = TRUE), perl = TRUE)
  safe <- make.unique(sub("\\.$", ".x", safe))
  function(stem, purpose = NULL) {
    paste0(safe[match(stem, stems)], if (!is.null(purpose)) paste0("_", purpose, "."))
  }
}

jags_response <- function(response, spec, node) {
  name <- function(role, purpose = NULL) node(stem_name(role, response$name), purpose)
  at <- function(role, purpose = NULL) paste0(name(role, purpose), "[i]")
  eta <- jags_eta(response, spec, node)
  z <- jags_availability(response, spec, node)
  has_offset <- any(response$fixed$offset != 0)
  family <- jags_family(response, c(
    list(
      eta = paste(c(at("lambda", "eta"), if (has_offset) at("lambda", "offset")), collapse = " + "),
      lambda = at("lambda"), z = at("z"), trials = at("y", "trials"),
      mu = paste0(at("mu"), " + 1.0E-10") # JAGS needs a mean above zero in every row
    ),
    lapply(rlang::set_names(family_roles(response)), name)
  ))
  body <- c(
    paste(at("lambda", "eta"), "<-", eta$code),
    paste(at("lambda"), "<-", family$lambda),
    paste(at("z"), z$code),
    sprintf("%s <- %s * %s", at("mu"), at("z"), at("lambda")),
    paste(at("y"), "~", family$y)
  )
  data <- c(eta$data, z$data)
  data[[name("y")]] <- response$count
  data[[name("y", "trials")]] <- response$trials
  if (has_offset) data[[name("lambda", "offset")]] <- response$fixed$offset
  list(code = c("for (i in 1:n) {", paste0("  ", body), "}"), data = data)
}

jags_family <- function(response, nodes) {
  family <- family_of(response)
  if (is.character(family$jags)) {
    stop_jags(response, paste("the", family$label, "family"), family$jags)
  }
  family$jags(nodes)
}

stop_jags <- function(response, what, reason) {
  stop_cetastat(
    c("JAGS can't express {what} of {.field {response$name}}.", i = "{reason}"), "jags"
  )
}

jags_eta <- function(response, spec, node) {
  stem <- function(role) stem_name(role, response$name)
  alpha <- jags_elements(node(stem("alpha")), length(response$prey))
  prey <- sprintf("%s[i]", node(stem_name("lambda", response$prey), "eta"))
  centres <- spec$prey_centres[[response$name]]
  prey <- ifelse(centres == 0, prey, sprintf("(%s - (%s))", prey, jags_number(centres)))
  bases <- term_bases(response$terms)
  terms <- c(
    if (ncol(response$fixed$x) > 0) list(jags_product(stem("beta"), response$fixed$x, spec, node)),
    lapply(response$random, function(term) jags_lookup(stem(term$name), term$index, node)),
    unname(Map(jags_basis, bases, lapply(names(bases), stem), list(node))),
    list(list(code = sprintf("%s * %s", alpha, prey)))
  )
  code <- unlist(lapply(terms, `[[`, "code"))
  list(
    code = if (length(code) > 0) paste(code, collapse = " + ") else "0",
    data = do.call(c, lapply(terms, `[[`, "data"))
  )
}

jags_availability <- function(response, spec, node) {
  availability <- response$availability
  if (is.null(availability)) {
    return(list(code = "<- 1"))
  }
  if (availability$type == "level") {
    chance <- jags_lookup(stem_name("phi", response$name), availability$index, node)
    return(list(code = sprintf("~ dbern(%s)", chance$code), data = chance$data))
  }
  log_odds <- jags_product(stem_name("gamma", response$name), availability$x, spec, node)
  list(code = sprintf("~ dbern(ilogit(%s))", log_odds$code), data = log_odds$data)
}

jags_elements <- function(name, n) {
  if (n == 1) name else sprintf("%s[%d]", name, seq_len(n))
}

jags_lookup <- function(stem, index, node) {
  if (max(index) == 1) {
    return(list(code = node(stem)))
  }
  list(
    code = sprintf("%s[%s[i]]", node(stem), node(stem, "level")),
    data = rlang::set_names(list(index), node(stem, "level"))
  )
}

#' The node that JAGS samples for a stem, which for a joint default is not the stem itself
#' @param stem (`character(1)`) The stem.
#' @param spec (`list`) From `count_spec()`.
#' @param node (`function`) From `jags_namer()`.
#' @noRd
jags_coefficients <- function(stem, spec, node) {
  node(stem, if (stem %in% spec$parameters$stem[spec$mixing$position]) "sampled")
}

jags_product <- function(stem, x, spec, node) {
  coefficients <- jags_coefficients(stem, spec, node)
  if (ncol(x) < sum(spec$parameters$stem == stem)) {
    coefficients <- sprintf("%s[1:%d]", coefficients, ncol(x))
  }
  list(
    code = sprintf("inprod(%s[i, ], %s)", node(stem, "x"), coefficients),
    data = rlang::set_names(list(unname(sampled_columns(x, stem, spec))), node(stem, "x"))
  )
}

jags_number <- function(x) {
  sprintf("%.15g", x)
}

jags_prior <- function(stem, spec, node) {
  positions <- which(spec$parameters$stem == stem)
  prior <- spec$priors[positions, ]
  if (prior$kind[1] == "structured" || spec$parameters$role[positions[1]] == "cor") {
    return(NULL) # see jags_term()
  }
  if (prior$kind[1] == "random") {
    return(jags_random_prior(stem, prior$a, spec, node))
  }
  elements <- function(name) jags_elements(name, length(positions))
  own <- elements(node(stem))
  sampled <- elements(jags_coefficients(stem, spec, node))
  sd <- elements(node(stem, "sd"))
  precision <- elements(node(stem, "precision"))
  a <- jags_number(prior$a)
  b <- jags_number(prior$b)
  inverse_square <- jags_number(prior$b^-2)
  code <- unlist(lapply(seq_along(positions), function(j) {
    switch(prior$kind[j],
      normal = sprintf("%s ~ dnorm(%s, %s)", sampled[j], a[j], inverse_square[j]),
      unused = NULL,
      half_t = c(
        sprintf("%s ~ dt(0, %s, %s) T(0, )", sd[j], inverse_square[j], a[j]),
        sprintf("%s <- pow(%s, -2)", precision[j], sd[j])
      ),
      gamma_precision = sprintf("%s ~ dgamma(%s, %s)", precision[j], a[j], b[j]),
      sprintf(
        "%s ~ %s(%s, %s)", own[j],
        c(beta = "dbeta", uniform = "dunif", gamma = "dgamma")[[prior$kind[j]]], a[j], b[j]
      )
    )
  }))
  if (spec$parameters$role[positions[1]] == "var") {
    code <- c(code, sprintf("%s <- 1 / %s", own, precision))
  }
  if (!identical(own, sampled)) {
    code <- c(code, paste(own, "<-", jags_mixing(positions, spec, node)))
  }
  list(code = code)
}

# The parameters at some positions, each as a sum of sampled nodes.
jags_mixing <- function(positions, spec, node) {
  mixing <- spec$mixing[spec$mixing$position %in% positions, ]
  stems <- spec$parameters$stem
  sampled <- character(length(stems))
  for (stem in unique(stems[mixing$source])) {
    sampled[stems == stem] <- jags_elements(jags_coefficients(stem, spec, node), sum(stems == stem))
  }
  products <- sprintf("(%s) * %s", jags_number(mixing$weight), sampled[mixing$source])
  vapply(split(products, mixing$position), paste, "", collapse = " + ")
}

jags_random_prior <- function(stem, variances, spec, node) {
  variance <- spec$parameters$stem[variances[1]]
  precision <- node(variance, "precision")
  if (length(variances) == 1) {
    return(list(code = sprintf("%s ~ dnorm(0, %s)", node(stem), precision)))
  }
  group <- variances - min(variances) + 1
  if (max(group) > 1) precision <- sprintf("%s[%s[j]]", precision, node(variance, "level"))
  list(
    code = sprintf(
      "for (j in 1:%d) { %s[j] ~ dnorm(0, %s) }", length(variances), node(stem), precision
    ),
    data = if (max(group) > 1) rlang::set_names(list(group), node(variance, "level"))
  )
}

#' Each chain's latest values of the parameters, `NA` where a fit did not keep them
#' @param model (`zip_model` or `zip_fit`) The model.
#' @noRd
chain_values <- function(model) {
  if (inherits(model, "zip_model")) {
    return(lapply(model$chains, `[[`, "natural"))
  }
  columns <- match(spec_of(model)$parameters$name, colnames(model[[1]]))
  lapply(model, function(chain) unname(unclass(chain)[nrow(chain), columns]))
}

jags_inits <- function(values, seed, spec, node) {
  inits <- list()
  for (stem in unique(spec$parameters$stem)) {
    positions <- which(spec$parameters$stem == stem)
    value <- values[positions]
    kind <- spec$priors$kind[positions]
    if (spec$parameters$role[positions[1]] == "var") {
      on_sd <- kind == "half_t"
      # JAGS sizes the node of SDs by the last one that the code defines.
      inits[[node(stem, "sd")]] <- ifelse(on_sd, sqrt(value), NA)[seq_len(max(0, which(on_sd)))]
      inits[[node(stem, "precision")]] <- ifelse(on_sd, NA, 1 / value)
    } else {
      inits[[jags_coefficients(stem, spec, node)]] <- value[kind != "unused"]
    }
  }
  for (response in Filter(function(response) !is.null(response$availability), spec$responses)) {
    inits[[node(stem_name("z", response$name))]] <- as.numeric(!response$count %in% 0)
  }
  c(
    Filter(function(value) !all(is.na(value)), inits), .RNG.name = "base::Mersenne-Twister",
    .RNG.seed = seed
  )
}
