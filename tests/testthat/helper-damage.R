# Each way to damage one part of a result.
damages <- list(
  remove = function(x) NULL,
  empty = function(x) take_rows(x, integer()),
  shorten = function(x) take_rows(x, -1),
  lengthen = function(x) take_rows(x, c(seq_len(NROW(x)), 1)),
  narrow = function(x) x[, -1, drop = FALSE],
  retype = function(x) if (is.character(x)) seq_along(x) else rep("a", length(x)),
  strip = function(x) `attributes<-`(x, NULL),
  as_list = as.list,
  missing = function(x) replace_one(x, NA),
  zero = function(x) replace_one(x, 0L),
  negative = function(x) replace_one(x, -100000L),
  large = function(x) replace_one(x, 100000L),
  fraction = function(x) replace_one(x, 0.5),
  infinite = function(x) replace_one(x, Inf)
)

replace_one <- function(x, value) {
  stopifnot(is.atomic(x))
  x[sample.int(length(x), 1)] <- value
  x
}

# The path to each part of `x`, at any depth. A step is an element's number or an attribute's name.
part_paths <- function(x) {
  if (is.language(x) || is.function(x)) {
    return(list())
  }
  steps <- c(if (is.list(x)) as.list(seq_along(unclass(x))), as.list(names(attributes(x))))
  do.call(c, lapply(steps, function(step) {
    part <- if (is.character(step)) attr(x, step, exact = TRUE) else .subset2(x, step)
    lapply(c(list(list()), part_paths(part)), function(rest) c(list(step), rest))
  }))
}

# No method of the parts' own classes is used, so a table may end with columns of unequal length.
change_part <- function(x, path, change) {
  if (length(path) == 0) {
    return(change(x))
  }
  step <- path[[1]]
  if (is.character(step)) {
    attr(x, step) <- change_part(attr(x, step, exact = TRUE), path[-1], change)
    return(x)
  }
  classes <- oldClass(x)
  x <- unclass(x)
  x[[step]] <- change_part(x[[step]], path[-1], change)
  `oldClass<-`(x, classes)
}

path_label <- function(x, path) {
  if (length(path) == 0) {
    return("")
  }
  step <- path[[1]]
  if (is.character(step)) {
    return(paste0("@", step, path_label(attr(x, step, exact = TRUE), path[-1])))
  }
  paste0("$", names(x)[step] %||% step, path_label(.subset2(x, step), path[-1]))
}

# A model is an environment. As a list it can be damaged like any other result, and is not shared.
model_as_list <- function(x) {
  if (!is.environment(x)) {
    return(x)
  }
  `attributes<-`(as.list.environment(x, sorted = TRUE), c(list(names = ls(x)), attributes(x)))
}

list_as_model <- function(x) {
  kept <- attributes(x)
  `attributes<-`(list2env(unclass(x), parent = emptyenv()), kept[names(kept) != "names"])
}

# A copy of `x` with one part damaged at random, and a `label` that says how.
damage_at_random <- function(x, paths) {
  parts <- model_as_list(x)
  repeat {
    path <- paths[[sample.int(length(paths), 1)]]
    how <- sample(names(damages), 1)
    # Not every damage can be done to every part.
    changed <- tryCatch(warning = function(w) parts, error = function(e) parts, {
      changed <- change_part(parts, path, damages[[how]])
      if (is.environment(x)) list_as_model(changed) else changed
    })
    if (identical(class(changed), class(x)) && !identical(model_as_list(changed), parts)) {
      return(list(result = changed, label = paste0(how, " ", class(x)[1], path_label(parts, path))))
    }
  }
}

stored_results <- function(file) {
  lapply(readRDS(test_path("fixtures", file)), `[[`, "result")
}

# Every kind of result: as the first release stored it, as it is today, and some made afresh.
results_to_damage <- function() {
  stored <- function() stored_results("format-1.rds")
  present <- lapply(stored(), upgrade_result)
  model <- zip_model(sl ~ block + depth + (1 | site), sandlance, ~depth,
    family = "negbin", n.chains = 2, n.adapt = 20, seed = 1, threads = 1
  )
  fit <- zip_samples(model, n.iter = 25, check = FALSE)
  wide <- zip_model(sl ~ site + year, sandlance, n.chains = 1, n.adapt = 20, seed = 1, threads = 1)
  places <- transform(sandlance, east = 82 * lon, north = 111 * lat)
  corners <- expand.grid(lapply(places[c("east", "north")], extendrange))
  mesh <- fmesher::fm_rcdt_2d_inla(as.matrix(corners))
  joint <- zip_model(
    list(
      sl ~ s(depth, k = 4) + field(east, north, mesh = mesh, time = year, dynamics = "ar1"),
      cbind(whales, 30 - whales) ~ latent(sl) + (1 + depth | block) + rw(year)
    ),
    places, family = list(sl = "tweedie", whales = "binomial"), n.chains = 1, n.adapt = 10, seed = 1
  )
  fleet <- data.frame(
    district = c("North", "South"), under10m = 40, shellfish_over10m = 10, demersal_over10m = 5,
    jobs = 80, creel = 30
  )
  photos <- filter_photos(simulated_photos)
  c(stored(), present, list(
    model, fit, wide, zip_samples(wide, n.iter = 25, check = FALSE),
    joint, without_remarks(zip_samples(joint, n.iter = 25, check = FALSE)),
    summary(fit), summary(present$abundance_bootstrap),
    kfold(fit, K = 2, seed = 1), contrast(fit, b = list(scale_latent = c(sl = 0.5))),
    fit_detection(porpoise$survey, 1.5, "hr", adjustment = "cos", nadj = 1, cutpoints = 0:6 / 4),
    compare_detection(present$detection_fit), scar_status(photos), best_photos(photos),
    scar_gam(photos, category ~ sex), active_vessels(fleet)
  ), stored_results("format-2-decisions.rds"), stored_results("format-4-populations.rds"))
}

# The calls of the package's methods for `x`, and of the functions that take it. They may use the
# `whole` results, by class. `report_section()` stands for `write_report()`, which is much slower.
uses_of <- function(x) {
  methods <- getNamespaceInfo("cetastat", "S3methods")
  methods <- methods[!methods[, 3] %in% c("refuse_update", "refuse_kfold"), ]
  generics <- unique(unlist(methods[unlist(methods[, 2]) %in% setdiff(class(x), "data.frame"), 1]))
  others <- do.call(c, unname(other_uses[intersect(class(x), names(other_uses))]))
  # `other_uses` has the calls of those that need more arguments.
  with_arguments <- vapply(others, function(use) deparse(use[[1]]), "")
  generics <- setdiff(
    generics,
    c(with_arguments, internal_generics, "pp_check", "[<-", "$")
  )
  c(lapply(generics, function(generic) call(generic, quote(x))), others)
}

internal_generics <- c(
  "upgrade_from_1", "upgrade_from_2", "upgrade_from_3", "as_uncertain", "as_series", "whale_draws",
  "query_rows", "detection_values", "core_candidate", "describe_detection", "effect_of_role",
  "sources_within", "is_dated_takes", "has_standard", "standard_of", "stock_today"
)

other_uses <- local({
  abundance <- expression(pbr(x), mortality(9, 1, 0.8, x, n_draws = 100))
  entanglements <- expression(
    mortality(x, 10, 0.8, 700, 0, n_draws = 100),
    assess_stock(whole$abundance_estimate, x, years = 10, fatal = 0.8, n_draws = 100)
  )
  list(
    zip_model = expression(
      update(x, 3), zip_samples(x, c("beta_sl", "y_sl"), n.iter = 10), as_jags(x)
    ),
    summary.zip_fit = expression(x$statistics, x[["quantiles"]]),
    count_kfold = expression(loo_compare(x, whole$count_kfold)),
    zip_fit = expression(
      update(x, n.adapt = 5, n.burnin = 0, n.iter = 10, thin = 1),
      kfold(x, K = 2, n.adapt = 5, n.burnin = 0, n.iter = 10, thin = 1),
      contrast(x, b = list(scale_latent = c(sl = 0.5))),
      x[1], x[1] <- x[2], window(x), predict(x, transform(sandlance[1:3, ], site = "new")),
      predictive_check(x), hotspots(x, "sl", "site"), aggregation_probability(x, "sl", "site", 5)
    ),
    aggregation_probability = expression(
      overlap_risk(x, unique(sandlance[c("site", "lon", "lat")]), whole$gear_density)
    ),
    gear_density = expression(
      predict(x, sandlance), as.data.frame(x, n = 5),
      overlap_risk(whole$aggregation_probability, unique(sandlance[c("site", "lon", "lat")]), x)
    ),
    risk_map = expression(
      compare_rules(x, close_area(~ cell < 3), lengthen_trawls(20), n_draws = 20),
      cheapest_closure(x, 0.3, n_draws = 20)
    ),
    gear_rule = expression(compare_rules(whole$risk_map, x, n_draws = 20)),
    detection_fit = expression(
      estimate_abundance(x, porpoise$strips), bootstrap_abundance(x, n_boot = 5), detection_gof(x),
      compare_detection(x), predict(x, data.frame(beaufort = 1))
    ),
    density_surface = expression(
      predict(x, simulated_survey$grid[1:3, ]), surface_abundance(x, simulated_survey$grid[1:3, ]),
      observed_expected(x)
    ),
    segmented_survey = expression(fit_surface(count ~ 1, NULL, x, strip_width = 8, n.iter = 10)),
    surface_abundance = abundance, surface_prediction = abundance, recapture_abundance = abundance,
    capture_histories = expression(fit_recapture(x, ~sex, n.adapt = 10, n.iter = 10)),
    recapture_fit = expression(
      x[1], x[1] <- x[2], window(x), pbr(x), detected_share(x), abundance_trend(x)
    ),
    detected_share = expression(mortality(9, 1, 0.8, 700, 0, detected = x, n_draws = 100)),
    deaths_by_cause = expression(mortality(x, abundance = 700, n_draws = 100)),
    g0_estimate = expression(
      estimate_abundance(whole$detection_fit, g0 = x),
      bootstrap_abundance(whole$detection_fit, g0 = x, n_boot = 5)
    ),
    abundance_estimate = abundance, abundance_bootstrap = abundance,
    chapman_estimate = entanglements, chapman_bound = entanglements,
    interview_extrapolation = entanglements, incident_matches = expression(chapman(x)),
    entanglement_shares = expression(mortality(9, 1, x, 700, 0, n_draws = 100)),
    bycatch_estimate = expression(
      mortality(x, abundance = 9000, cv = 0, n_draws = 100), observer_coverage(x, 0.3)
    ),
    entanglement_mortality = expression(
      assess_stock(x, n_draws = 100), project_stock(x, years = 3, depletion = 0.5, n_draws = 20)
    ),
    abundance_trend = expression(project_stock(500, 5, 0, 3, 900, growth = x, n_draws = 20)),
    rule_comparison = expression(project_stock(500, 5, x, 3, 900, n_draws = 20)),
    scar_prevalence = expression(scar_power(20, 3, 0.97, 1.05, 4469, x, runs = 100)),
    resight_rate = expression(scar_power(20, 3, 0.97, 1.05, 4469, 0.273, x, runs = 100)),
    scar_best_photos = expression(scar_prevalence(x)),
    stock_assessment = expression(
      compare_rules(whole$risk_map, reduce_gear(0.5), needed = x, n_draws = 20),
      project_stock(x, years = 3, n_draws = 20)
    )
  )
})

# Whether a use passes the result to another analysis, rather than to a method of its own.
is_analysis <- function(use) {
  name <- deparse(use[[1]])
  methods <- getNamespaceInfo("cetastat", "S3methods")
  name %in% setdiff(getNamespaceExports("cetastat"), unlist(methods[, 1]))
}

# The first `class` of the error, or "result" if there is none, and any `part` that it names.
outcome_of <- function(use, x, whole) {
  tryCatch(
    {
      quietly(eval(use, list(x = x, whole = whole), asNamespace("cetastat")))
      c(class = "result", part = "")
    },
    error = function(error) c(class = class(error)[1], part = error[["part"]] %||% "")
  )
}

# Damages each result `times` times for each 100 of its parts, and tries `n_uses` uses of each copy.
# `announce` is told of each beforehand, which shows the cause of a crash.
damage_sweep <- function(results, times, n_uses, announce = identity, only = seq_along(results)) {
  withr::local_options(cetastat.threads = 1)
  withr::local_pdf(NULL)
  do.call(rbind, lapply(unname(results[only]), function(x) {
    paths <- part_paths(model_as_list(x))
    uses <- uses_of(x)
    do.call(rbind, lapply(seq_len(ceiling(times * length(paths) / 100)), function(i) {
      damaged <- damage_at_random(x, paths)
      do.call(rbind, lapply(utils::head(sample(uses), n_uses), function(use) {
        label <- paste0(damaged$label, ": ", deparse1(use))
        announce(label)
        c(label = label, outcome_of(use, damaged$result, results))
      }))
    }))
  }))
}
