#' Everything that defines a mark-recapture model, as plain data
#'
#' @inheritParams fit_recapture
#' @return A list of
#'   * `engine`: what `read_model()` takes in C++. `core/recapture/model.h` explains its words.
#'   * `parameters`: a row a node, as from `parameter_table()`, with the engine's number for it as
#'     `node`. The first rows are the sampled values, in order.
#'   * `directions`: by rate, the matrix that turns its sampled values into its coefficients.
#'   * the `histories`, the formulas' `text`, `open`, any `adult_age`, and `cautions`.
#' @noRd
recapture_spec <- function(histories, survival, detection, open, adult_age, priors) {
  check_study(histories, open)
  rates <- list(
    survival = parse_rate(survival, "survival", histories),
    detection = parse_rate(detection, "detection", histories)
  )
  if (!open) {
    check_argument(identical(survival[[2]], 1), rates$survival$text, "~1 if closed", "survival")
    rates$survival <- NULL
  }
  used <- function(part) unique(unlist(lapply(rates, `[[`, part)))
  kinds <- animal_kinds(histories$animals[used("of_animals")])
  times <- histories$occasions$time
  births <- life_table(histories)$birth
  births[!any(used("has_age")) | births <= times[1] - adult_age] <- NA
  profiles <- animal_profiles(kinds, births, rates)

  exposures <- list(survival = c(diff(times), 0), detection = 0 + histories$occasions$surveyed)
  designs <- lapply(rates, function(rate) {
    firsts <- profiles$table[match(
      seq_len(max(profiles$table[[rate$name]])), profiles$table[[rate$name]]
    ), ]
    rate_design(
      rate, kinds$table[firsts$kind, , drop = FALSE], replace(firsts$birth, !rate$has_age, NA),
      exposures[[rate$name]], histories, adult_age
    )
  })
  parameters <- stack_tables(do.call(c, unname(Map(rate_stems, rates, designs))))
  check_parameter_count(nrow(parameters) + open * length(times))
  chosen <- recapture_priors(parameters, priors, designs)
  engine <- c(
    list(
      n_occasions = length(times), n_animals = length(births), open = open,
      survival = no_deaths(length(times)), sightings = histories$sightings,
      profiles = lapply(
        profiles$table[c("kind", "survival", "detection", "has_unseen")], as.integer
      )
    ),
    chosen[c("priors", "entries")], life_records(histories, kinds$options$animal, profiles$of, open)
  )
  engine[names(rates)] <- Map(
    engine_rate, names(rates), designs, chosen$directions, list(parameters)
  )
  list(
    engine = engine, parameters = with_derived_nodes(parameters, histories, kinds$table, engine),
    directions = chosen$directions, histories = histories, text = used("text"), open = open,
    adult_age = if (any(used("has_age"))) adult_age, varied = rates$detection$by_animal,
    cautions = confounding_cautions(designs, histories$occasions, open)
  )
}

check_study <- function(histories, open) {
  if (!anyDuplicated(histories$sightings$animal)) {
    stop_cetastat(c(
      "The study has no resighting: no animal was seen on more than one occasion.",
      i = "Without one, nothing says how many were missed. Check that identifiers match between
           occasions."
    ), "empty")
  }
  lives <- life_table(histories)
  times <- range(histories$occasions$time)
  changed <- histories$animals$id[which(lives$birth > times[1] | lives$death < times[2])]
  if (!open && length(changed) > 0) {
    stop_cetastat(c(
      "The population is not closed: {.val {abridge(changed)}} {cli::qty(changed)}{?was/were} born
       or died during the study.",
      i = "Use {.code open = TRUE}, or leave {cli::qty(changed)}{?it/them} out."
    ), "life")
  }
}

#' The profiles: each kind as an adult, for its unseen animals, and at each birth that it has
#' @param kinds (`list`) From `animal_kinds()`.
#' @param births (`numeric`) By animal. `NA` where it makes no difference.
#' @param rates (`list`) From `parse_rate()`.
#' @return A `table` of their `kind`, `birth`, tracks of `survival` and `detection`, and whether
#'   each `has_unseen`; and the profile `of` each of the kinds' options.
#' @noRd
animal_profiles <- function(kinds, births, rates) {
  adults <- seq_len(nrow(kinds$codes))
  table <- data.frame(
    kind = c(adults, kinds$options$kind), survival = 1L,
    birth = c(rep(NA_real_, length(adults)), births[kinds$options$animal])
  )
  cohort <- match(table$birth, sort(unique(births)), 0L)
  for (rate in rates) {
    codes <- kinds$codes[table$kind, colnames(kinds$codes) %in% rate$of_animals, drop = FALSE]
    table[[rate$name]] <- rank_matrix(cbind(codes, cohort * rate$has_age))
  }
  # The core keeps a track's chances for as long as profiles in a row share it.
  profile <- rank_rows(table[c("detection", "survival", "kind")])
  firsts <- match(seq_len(max(profile)), profile)
  list(table = cbind(table[firsts, ], has_unseen = firsts %in% adults), of = profile[-adults])
}

#' The `records` of the engine, and each animal's `options` among them
#' @param animal,profile (`integer`) Those of each option.
#' @inheritParams fit_recapture
#' @noRd
life_records <- function(histories, animal, profile, open) {
  lives <- life_table(histories)
  times <- histories$occasions$time
  from_on <- function(time) findInterval(time, times, left.open = TRUE) + 1L
  up_to <- function(time) findInterval(time, times)
  from <- pmin(lives$first, from_on(lives$birth), from_on(lives$first_seen), na.rm = TRUE)
  to <- pmax(lives$last, up_to(lives$death), up_to(lives$last_seen), na.rm = TRUE)
  if (!open) {
    from[] <- 1L
    to[] <- length(times)
  }
  spans <- data.frame(
    from, to,
    entered = 0L + (from == 1 | !is.na(lives$birth)),
    left = 0L + (to < length(times) & !is.na(lives$death)),
    seen_at_from = 0L + (!open | from == lives$first),
    seen_at_to = 0L + (!open | to == lives$last),
    sightings = tabulate(histories$sightings$animal)
  )
  records <- c(list(profile = profile), lapply(spans, `[`, animal))
  record <- rank_rows(records)
  list(
    records = lapply(records, `[`, match(seq_len(max(record)), record)),
    options = list(animal = animal, record = record)
  )
}

rate_stems <- function(rate, design) {
  stem <- function(role, levels, group = NA_character_) {
    if (length(levels) > 0) list(stem_table(role, rate$name, levels, group))
  }
  random <- lapply(design$random, function(term) {
    c(stem("effect", term$levels, term$name), stem("var", "", term$name))
  })
  stems <- c(
    stem("beta", colnames(design$part$x)), do.call(c, random),
    if (rate$by_animal) stem("var", "", "id")
  )
  if (length(stems) == 0) stop_formula(rate$text, "It has no parameter to estimate.")
  stems
}

engine_rate <- function(name, design, directions, parameters) {
  find <- function(role, group = NA) {
    which(parameters$response == name & parameters$role == role & parameters$group %in% group)
  }
  list(
    x = design$x %*% directions, offset = design$offset, exposure = design$exposure,
    first = c(find("beta"), 1L)[1], animal_variance = find("var", "id"),
    random = lapply(design$random, function(term) {
      list(first = find("effect", term$name)[1], n_levels = length(term$levels), level = term$level)
    })
  )
}

no_deaths <- function(n_occasions) {
  none <- numeric(n_occasions)
  list(x = matrix(0, n_occasions, 0), offset = none, exposure = none, first = 1L, random = list())
}

# The engine numbers them as `Sampler::write()` does. Shares are kept where each is of many animals.
with_derived_nodes <- function(parameters, histories, kinds, engine) {
  labels <- format_years(histories$occasions$occasion)
  stems <- c("N", "entries", "expected_entries", "deaths", "survival", "detection")
  derived <- function(stem, levels, node) {
    table <- stem_table("effect", stem, levels)
    c(replace(table, "role", list(rep("derived", length(levels)))), list(node = node))
  }
  first <- nrow(parameters)
  by_occasion <- lapply(if (engine$open) stems else c("N", "detection"), function(stem) {
    t <- seq_len(length(labels) - stem %in% c("deaths", "survival"))
    derived(stem, labels[t], first + length(stems) * (t - 1L) + match(stem, stems))
  })
  last <- first + length(stems) * length(labels)
  shares <- if (nrow(kinds) %in% 2:50) {
    list(derived("share", do.call(paste, c(unname(kinds), sep = ":")), last + seq_len(nrow(kinds))))
  }
  ends <- which(known_ends(engine))
  reported <- if (length(ends) > 0) list(
    derived("reported", names(ends), last + nrow(kinds) + ends)
  )
  stack_tables(c(list(c(parameters, list(node = seq_len(first)))), by_occasion, shares, reported))
}

# Which ends of a life the records give for any animal, as in `core/recapture/reporting.h`.
known_ends <- function(engine) {
  records <- engine$records
  born <- records$entered & records$from > 1
  c(
    "alive at the start" = any(records$from == 1 & !records$seen_at_from),
    "birth, if not seen then" = any(born & !records$seen_at_from),
    "birth, if seen then" = any(born & records$seen_at_from), death = any(records$left > 0),
    "alive at the end" = any(records$to == engine$n_occasions & !records$seen_at_to)
  )
}
