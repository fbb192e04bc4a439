# The data for counts.stan, from a cetastat model, with the same sampled values and priors.
stan_data <- function(model) {
  spec <- model$spec
  responses <- unname(spec$responses)
  n <- nrow(spec$data)
  each <- function(f) lapply(responses, f)
  ends <- function(sizes) as.array(c(0, cumsum(unlist(sizes))))
  rows <- function(vectors) do.call(rbind, vectors)
  priors <- function(role, response, group = NULL) {
    spec$priors[cetastat:::parameter_positions(spec, role, response$name, group), ]
  }
  stacked <- function(role) rows(each(function(r) priors(role, r)))
  sampled <- function(role, r, x) cetastat:::sampled_columns(x, paste0(role, "_", r$name), spec)

  x <- each(function(r) sampled("beta", r, r$fixed$x))
  w <- each(function(r) cbind(matrix(0, n, 0), sampled("gamma", r, r$availability[["x"]])))
  terms <- do.call(c, each(function(r) r$random))
  level_end <- ends(lapply(terms, function(term) length(term$levels)))
  sds <- rows(each(function(r) rows(lapply(r$random, function(term) priors("var", r, term$name)))))
  phi_end <- ends(each(function(r) nrow(priors("phi", r))))
  prey <- each(function(r) match(r$prey, names(spec$responses)))
  phi_level <- each(function(r) {
    if (r$availability$type == "level") r$availability$index else integer(n)
  })

  list(
    N = n, R = length(responses), P = nrow(stacked("beta")), x = do.call(cbind, x),
    x_end = ends(lapply(x, ncol)), beta_mean = as.array(stacked("beta")$a),
    beta_sd = as.array(stacked("beta")$b), log_effort = rows(each(function(r) r$fixed$offset)),
    T = length(terms),
    term_response = as.array(rep(seq_along(responses), lengths(each(function(r) r$random)))),
    level = rows(lapply(terms, `[[`, "index")) + c(head(level_end, -1)), level_end = level_end,
    half_t = as.array(+(sds$kind == "half_t")), sd_a = as.array(sds$a), sd_b = as.array(sds$b),
    A = length(unlist(prey)), predator = as.array(rep(seq_along(prey), lengths(prey))),
    prey = as.array(unlist(prey)), alpha_sd = as.array(stacked("alpha")$b),
    prey_centre = as.array(unlist(spec$prey_centres, use.names = FALSE)),
    M = max(phi_end), phi_level = rows(phi_level) + c(head(phi_end, -1)),
    G = nrow(stacked("gamma")), w = do.call(cbind, w), w_end = ends(lapply(w, ncol)),
    gamma_sd = as.array(stacked("gamma")$b),
    S = nrow(stacked("size")), uniform_size = +any(stacked("size")$kind == "uniform"),
    y = rows(each(function(r) r$count)), row_order = rows(each(function(r) order(r$count > 0))),
    n_zeros = as.array(unlist(each(function(r) sum(r$count == 0))))
  )
}
