# A Matern field has a coefficient at each node of a mesh, and at each time if it has times
# (Lindgren, Rue and Lindstrom 2011). With kappa = sqrt(8) / range and K = kappa^2 C + G, its
# precision is K C^-1 K / (4 pi kappa^2 variance).

field_kind <- function() {
  range <- new_role(prior_lognormal(), effect = "ran_pars")
  new_term_kind(
    "field", parse_field, build_field, field_rows, field_grid,
    jags = "JAGS has no sparse precision matrices. A smooth of place, s(x, y), is the nearest.",
    read = read_field, parameters = list(range = range), covariance = field_covariance,
    draw_new = draw_new_fields, cautions = field_cautions
  )
}

parse_field <- function(call, env, text) {
  usage <- "Write field(x, y), or field(x, y, time = year, dynamics = \"ar1\")."
  signature <- function(x, y, mesh, time, dynamics, units) NULL
  given <- Filter(Negate(is.null), term_arguments(call, signature, text, usage))
  if (is.null(given$x) || is.null(given$y) || identical(given$x, given$y)) {
    stop_formula(text, "field() takes two coordinates.", usage)
  }
  check_installed("fmesher", "fit a field")
  dynamics <- term_setting(given$dynamics, env, text) %||% "iid"
  check_choice(dynamics, c("iid", "ar1"))
  if (dynamics == "ar1" && is.null(given$time)) {
    stop_formula(text, "A field with dynamics needs a time.", usage)
  }
  units <- term_setting(given$units, env, text)
  if (!is.null(units)) check_choice(units, c("km", "m"))
  variables <- given[intersect(c("x", "y", "time"), names(given))]
  names(variables) <- vapply(variables, deparse1, "")
  arguments <- paste0(c("", "", "time = ")[seq_along(variables)], names(variables))
  parsed_term(
    "field", sprintf("field(%s)", toString(arguments)), variables, env,
    dynamics = dynamics, units = units, mesh = term_setting(given$mesh, env, text)
  )
}

has_times <- function(term) {
  length(term$variables) == 3
}

read_field <- function(term, data, fitted = data) {
  values <- read_variables(term, data, fitted)
  values[1:2] <- Map(as_numbers, values[1:2], names(values)[1:2])
  if (term$dynamics == "ar1") values[[3]] <- as_steps(values[[3]], names(values)[3])
  values
}

build_field <- function(term, data, context) {
  values <- read_field(term, data)
  check_projected(values[1:2], term)
  outline <- data_outline(values[1:2], term$label)
  mesh <- if (is.null(term$mesh)) default_mesh(outline) else check_mesh(term$mesh)
  # Independent times need no field where there are no data.
  if (term$dynamics == "ar1") {
    term$span <- step_span(values[[3]], term$label, 1000)
    term$times <- step_labels(span_steps(term$span))
  } else if (has_times(term)) {
    term$times <- levels(as_levels(values[[3]], names(values)[3]))
  }
  check_field_size(mesh$n, term)
  corners <- mesh_corners(mesh, values[1:2])
  term$mesh <- plain_mesh(mesh, corners$node)
  term$limits <- lapply(values[1:2], range)
  term$outline <- outline
  n_fields <- sum(vapply(context$terms, `[[`, "", "kind") == "field")
  is_second <- n_fields > 1 && has_times(term)
  term$name <- if (is_second) term_name(paste("field", names(values)[3])) else "field"
  levels <- as.character(seq_len(mesh$n))
  if (has_times(term)) levels <- paste(rep(term$times, each = mesh$n), levels, sep = ":")
  term$stems <- c(
    list(
      term_stem("effect", term$name, levels, start = 0),
      term_stem("range", term$name, prior = prior_lognormal(log(diameter(outline) / 5), 1))
    ),
    lapply(c("var", if (term$dynamics == "ar1") "rho"), term_stem, term$name)
  )
  term$rows <- field_rows(term, values, corners)["bases"]
  list(term)
}

# Whether two columns are named, and lie, as longitude and latitude do.
are_degrees <- function(columns) {
  names <- fold_text(names(columns))
  length(columns) == 2 && any(grepl("^(lon|lng)", names)) && any(startsWith(names, "lat")) &&
    all(abs(unlist(lapply(columns, range))) <= 360)
}

check_projected <- function(columns, term) {
  is_sure <- are_degrees(columns)
  is_likely <- is_sure || may_be_degrees(columns[[1]], columns[[2]], names(columns))
  if (is_likely && is.null(term$units)) {
    stop_cetastat(c(
      "The coordinates of {.code {term$label}} {if (is_sure) 'are' else 'look like'} degrees.",
      x = "A degree east is shorter than a degree north, so every distance would be wrong.",
      i = "Project them first, as with {.fn sf::st_transform}. If they are projected already, give
           {.fn field} {.code units = \"km\"} or {.code units = \"m\"}."
    ), "units")
  }
}

# The Cholesky factor has about 10 log2(nodes) entries in a row, for each time that is tied to it.
check_field_size <- function(n_nodes, term) {
  n_times <- max(1, length(term$times))
  entries <- min(n_nodes, 10 * log2(n_nodes) * if (term$dynamics == "ar1") n_times else 1)
  check_memory(
    n_nodes * n_times * (1000 + 50 * entries),
    sprintf("The %s coefficients of %s", format_number(n_nodes * n_times), term$label),
    "Give it a coarser mesh, or fewer times."
  )
}

field_rows <- function(term, values, corners = mesh_corners(as_mesh(term$mesh), values[1:2])) {
  check_in_mesh(corners, values, term$label)
  n_nodes <- nrow(term$mesh$nodes)
  time <- rep(1L, nrow(values))
  when <- character(nrow(values))
  if (term$dynamics == "ar1") {
    when <- steps_ahead(values[[3]], term$span, names(values)[3], 100)
    time <- ifelse(when == 0, values[[3]] - term$span$first + 1, NA)
  } else if (has_times(term)) {
    when <- as.character(values[[3]])
    time <- match_groups(values[3], list(term$times))
  }
  level <- corners$node + (time - 1) * n_nodes
  unseen <- is.na(level)
  when <- when[row(level)[unseen]]
  cell <- corners$node[unseen] + n_nodes * match(when, unique(when))
  level[unseen] <- n_nodes * length(term$times) + match(cell, unique(cell))
  lookups <- lapply(1:3, function(j) lookup(level[, j], corners$weight[, j]))
  list(
    bases = rlang::set_names(list(list(lookups = lookups)), term$name),
    new = data.frame(when = when, node = corners$node[unseen])[!duplicated(cell), ],
    growth = cbind(is.na(time)), cautions = extrapolation_caution(term, values)
  )
}

# The places within the outline of the data, at each time.
field_grid <- function(term, values, n) {
  grid <- span_values(values[1:2], n)
  in_mesh <- !is.na(mesh_corners(as_mesh(term$mesh), grid)$node[, 1])
  grid <- grid[in_mesh & within_outline(grid, term$outline), ]
  if (has_times(term)) {
    times <- values[[3]][match(term$times, as.character(values[[3]]))]
    if (term$dynamics == "ar1") times <- span_steps(term$span)
    grid <- c(lapply(grid, rep, length(times)), list(rep(times, each = nrow(grid))))
  }
  list2DF(rlang::set_names(as.list(grid), names(values)))
}

field_covariance <- function(term, find) {
  mesh <- term$mesh
  stiffness <- mesh$stiffness
  stiffness[c("row", "column")] <- lapply(stiffness[c("row", "column")], `-`, 1L)
  in_time <- if (has_times(term)) {
    kind <- if (term$dynamics == "ar1") "ar1" else "identity"
    list(covariance_factor(kind, length(term$times), find("rho")))
  }
  in_space <- covariance_factor(
    "matern", length(mesh$mass), find("range"), mass = mesh$mass, stiffness = stiffness
  )
  list(
    positions = find("effect"),
    factors = c(list(covariance_factor("variance", 1, find("var"))), in_time, list(in_space))
  )
}

# A draw at a time, so that no more is held than the nodes that the rows touch.
draw_new_fields <- function(term, new, posterior) {
  is_ar1 <- term$dynamics == "ar1"
  times <- unique(new$when)
  if (is_ar1) times <- c(seq_len(max(0, times)), -seq_len(max(0, -times)))
  seeds <- vapply(times, function(when) {
    with_seed(posterior$seed(when), sample.int(.Machine$integer.max, posterior$n, replace = TRUE))
  }, integer(posterior$n))
  dim(seeds) <- c(posterior$n, length(times))
  range <- posterior$get("range")
  sd <- sqrt(posterior$get("var"))
  n_nodes <- length(term$mesh$mass)
  cells <- cbind(new$node, match(new$when, times))
  rho <- numeric(posterior$n)
  drawn <- matrix(0, posterior$n, nrow(new))
  if (is_ar1) {
    rho <- drop(posterior$get("rho"))
    origin <- new$node + (new$when > 0) * (term$span$n - 1) * n_nodes
    drawn <- posterior$get("effect", at = origin) * outer(rho, abs(new$when), `^`)
  }
  matern <- matern_sampler(term$mesh)
  with_seed(1L, for (draw in posterior$wanted) {
    noise <- vapply(seeds[draw, ], function(seed) {
      set.seed(seed)
      stats::rnorm(n_nodes)
    }, numeric(n_nodes))
    for (k in which(is_ar1 & !times %in% c(-1, 1))) {
      noise[, k] <- noise[, k] + rho[draw] * noise[, k - 1]
    }
    fields <- matern(range[draw], noise)
    drawn[draw, ] <- drawn[draw, ] + sd[draw] * sqrt(1 - rho[draw]^2) * fields[cells]
  })
  list(drawn)
}

field_cautions <- function(term, response, fit) {
  range <- stats::median(term_posterior(fit, response$name, term)$get("range"))
  coarse <- if (range < 4 * term$mesh$edge) {
    caution("coarse_mesh",
      term = term$label, response = response$name, range = range, edge = term$mesh$edge
    )
  }
  is_of_place <- function(other) {
    other$kind == "smooth" && any(names(other$variables) %in% names(term$limits))
  }
  rivals <- Filter(is_of_place, response$terms)
  c(coarse, do.call(c, lapply(unname(rivals), competition_caution, term, response$name, fit)))
}

# The sum of two terms is surer than its parts when their draws are correlated below about -0.5.
competition_caution <- function(smooth, field, response, fit) {
  data <- spec_of(fit)$data
  some <- function(n) evenly_spaced(n, 400)
  effects <- lapply(list(smooth, field), function(term) {
    values <- kind_of(term)$read(term, data)[some(nrow(data)), , drop = FALSE]
    effect <- term_effect(fit, response, term, values, some(count_draws(fit)))
    scale(effect - rowMeans(effect), scale = FALSE)
  })
  if (sum((effects[[1]] + effects[[2]])^2) < 0.5 * sum(effects[[1]]^2, effects[[2]]^2)) {
    caution("competing_terms", smooth = smooth$label, field = field$label, response = response)
  }
}
