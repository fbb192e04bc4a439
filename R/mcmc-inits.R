# The initial values that a user gives to a sampler.

chain_inits <- function(inits, chain, n_chains) {
  if (is.function(inits)) {
    inits <- if ("chain" %in% names(formals(inits))) inits(chain = chain) else inits()
  } else if (is.list(inits) && length(inits) > 0 && is.null(names(inits))) {
    if (length(inits) != n_chains) {
      stop_cetastat(
        "{.arg inits} has {length(inits)} list{?s}, for {n_chains} chain{?s}.", "argument"
      )
    }
    inits <- inits[[chain]]
  }
  check_argument(
    is.null(inits) || (is.list(inits) && (length(inits) == 0 || rlang::is_named(inits))), inits,
    "a list named by stem, a list of those for each chain, or a function that returns one"
  )
}

apply_inits <- function(values, inits, spec) {
  for (stem in names(inits)) {
    positions <- which(spec$parameters$stem == stem)
    if (length(positions) == 0) {
      stop_cetastat(c(
        "{.arg inits} names {.val {stem}}, which is not a parameter.",
        i = "The stems are {toString(unique(spec$parameters$stem))}.",
        i = "{.field z} needs no initial value, and {.arg seed} replaces {.field .RNG.seed}."
      ), "argument")
    }
    given <- inits[[stem]]
    arg <- paste0("inits$", stem)
    check_argument(
      is.atomic(given) && length(given) == length(positions), given,
      paste("of length", length(positions)), arg
    )
    for (i in which(!is.na(given))) {
      limits <- parameter_limits(spec$priors, positions[i])
      values[positions[i]] <- check_number(
        given[[i]], above = limits[1], below = limits[2], arg = arg
      )
    }
  }
  values
}

parameter_limits <- function(priors, position) {
  switch(priors$kind[position],
    normal = ,
    unused = ,
    structured = ,
    random = c(-Inf, Inf),
    beta = c(0, 1),
    uniform = c(priors$a[position], priors$b[position]),
    c(0, Inf)
  )
}
