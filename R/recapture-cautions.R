#' What the histories can't tell apart in a model of this form, or what it can't assume
#' @param designs (`list`) By rate, from `rate_design()`.
#' @inheritParams fit_recapture
#' @noRd
confounding_cautions <- function(designs, histories, open) {
  if (!open) {
    return(closure_caution(histories))
  }
  # Whether the fixed effects can move the rate on some occasions and on no others.
  is_free <- function(design, t) {
    alone <- 0 + design$occasion %in% t
    ncol(design$x) > 0 && sum(qr.resid(qr(design$part$x), alone)^2) < 1e-10
  }
  # Several surveys in a session give its detection by themselves.
  has_free_detection <- function(t) {
    own <- which(session_of(histories) == t & histories$occasions$surveyed)
    length(own) == 1 && is_free(designs$detection, own)
  }
  occasions <- session_table(histories)
  label <- function(t) name_first(format_years(occasions$occasion)[t], 10)
  surveys <- which(occasions$surveyed)
  first <- surveys[1]
  last <- surveys[length(surveys)]
  last_gap <- seq(max(surveys[surveys < last], 1), max(last - 1, 1))
  c(
    if (has_free_detection(last) && is_free(designs$survival, last_gap)) {
      raise_caution("last_confounded", occasion = label(last))
    },
    if (has_free_detection(first)) {
      raise_caution("first_confounded", occasion = label(first))
    },
    if (!all(occasions$surveyed)) caution("unsurveyed", occasions = label(!occasions$surveyed))
  )
}

closure_caution <- function(histories) {
  times <- session_table(histories)$time
  spans_years <- is_calendar_year(times) && diff(range(times)) > 1
  if (spans_years || is_robust(histories) && length(times) > 1) raise_caution("not_closed")
}

#' Abundances whose cautions block only if the one that an assessment takes rests on the priors
#' @param x (`recapture_abundance`) The result, or some of its rows.
#' @noRd
judge_occasion <- function(x) {
  info <- result_info(x)
  occasions <- info$occasions[info$occasions$occasion %in% x$occasion, ]
  if (!info$open || nrow(occasions) == 0) {
    return(x)
  }
  taken <- occasions[last_surveyed(occasions), ]
  cautions <- cautions_of(x)
  types <- caution_field(cautions, "type")
  is_other <- types %in% c("last_confounded", "last_survey_low") & !taken$is_last
  cautions[is_other] <- soften_cautions(cautions[is_other], "doubt")
  is_guess <- !taken$surveyed || taken$is_first && "first_confounded" %in% types
  set_cautions(x, merge_cautions(cautions, if (is_guess) {
    caution("abundance_from_priors", occasion = format_years(taken$occasion))
  }))
}

confounded_block <- list(
  kind = "confounded", severity = "block",
  check = "The abundance rests on the sightings, and not on prior assumptions"
)
confounding_advice <- "With three surveys or more, a random effect, `(1 | occasion)`, or a covariate
  of effort would tell them apart."
histories_block <- list(
  kind = "misfit", severity = "block", check = "The model accounts for the pattern of sightings"
)

recapture_caution_types <- list(
  split_animals = list(
    kind = "identifiers", severity = "block", check = "Each animal has one name",
    text = "Some animals' names differ only in case or spaces, such as {format_values(ids)}. If they
            are one animal, it counts as several that are seldom seen, and abundance is too high.",
    advice = "Spell them alike if they are the same, and rename one if they are not."
  ),
  no_resighting = list(
    kind = "empty", severity = "doubt",
    text = "No animal was seen on more than one occasion: there is no resighting."
  ),
  unlisted_animals = list(
    kind = "missing", severity = "doubt",
    text = "The table of animals has no row for {format_values(ids)}, so nothing else is known of
            {if (length(ids) == 1) 'it' else 'them'}."
  ),
  unseen_animals = list(
    kind = "unseen", severity = "doubt",
    text = "{n} animal{?s} with no sighting {?is/are} left out: {format_values(ids)}.",
    advice = "The model estimates the animals that were never seen, and needs no rows for them."
  ),
  inp_columns = list(
    kind = "columns", severity = "note",
    text = "Of the {n} numbers after each history, {n_groups} {?is/are} taken as the frequencies of
            groups{if (n_groups < n) ', and the rest as covariates' else ''}.",
    advice = "Name them in `groups` and `covariates`."
  ),
  not_occasions = list(
    kind = "columns", severity = "note",
    text = "{cli::qty(columns)}Column{?s} {columns} {?is/are} taken to describe the animals, and not
            as {?an occasion/occasions}."
  ),
  histories_as_numbers = list(
    kind = "columns", severity = "note",
    text = "The histories were stored as numbers, which drops their leading zeros. Those were put
            back, to make {n} occasion{?s}."
  ),
  thin_years = list(
    kind = "years", severity = "doubt",
    text = "Almost nothing was seen in {toString(years)}. If that is a slip in typing, or a season
            that was cut short, the abundance there is too low and the trend is wrong.",
    advice = "Correct or remove those rows, or list every occasion in `occasions`."
  ),
  occasions_as_years = list(
    kind = "spacing", severity = "block", check = "The time between the occasions is known",
    text = "The occasions are numbered by {unit}, but their numbers are taken as years. In an open
            population, that hides most of any decline.",
    advice = "Give dates, or `occasions` with their `time` in years. A closed model needs neither."
  ),
  alphabetical_occasions = list(
    kind = "order", severity = "block", check = "The order of the occasions is known",
    text = "The occasions are text, and are taken in alphabetical order, a year apart:
            {format_values(occasions)}.",
    advice = "Give `occasions` with their `time` in years, or make the column a factor."
  ),
  empty_occasions = list(
    kind = "unsurveyed", severity = "note",
    text = "Nothing was seen on {cli::qty(occasions)}occasion{?s} {occasions}, taken to have had no
            survey.",
    advice = "If there was one, give `occasions` a column `surveyed`."
  ),
  # Results of formats 2 and 3 may hold this one.
  lost_on_capture = list(
    kind = "lost", severity = "doubt",
    text = "{n} animal{?s} lost on capture {?is/are} taken to have died then, which counts against
            survival."
  ),
  exact_marked_share = list(
    kind = "marked", severity = "block", check = "The share that is marked has its error",
    text = "The share that is marked is taken as exact, so the intervals leave out its error, and
            the minimum abundance is too high.",
    advice = "Give it as `c(estimate = , cv = )` or `c(marked = , known = )`."
  ),
  last_confounded = c(confounded_block,
    text = "The model cannot tell animals that died before the last survey from those that were
            missed in it. The two are confounded, so the abundance of {occasion} rests on the
            priors, and not on the data.",
    advice = confounding_advice
  ),
  first_confounded = list(
    kind = "confounded", severity = "doubt",
    text = "The model cannot tell a large stock that was poorly seen in the first survey from a
            small one that was well seen. The two are confounded, so the abundance of {occasion},
            and the number that joined just after, rest on the priors.",
    advice = confounding_advice
  ),
  unsurveyed = list(
    kind = "unsurveyed", severity = "doubt",
    text = "There was no survey in {occasions}. The data cannot show whether animals joined or died
            just before then or just after, so the model and its priors set the abundance there."
  ),
  abundance_from_priors = c(confounded_block,
    text = "The abundance that is used, that of {occasion}, rests on the priors and not on the data.
            It may be too high.",
    advice = "Take another `occasion`."
  ),
  long_tail = list(
    kind = "tail", severity = "block", check = "There are enough resightings to put an upper limit
                                                on abundance",
    text = "Abundance has a long upper tail: its upper limit is {format_number(ratio, 2)} times its
            median, and even its minimum may be too high. {if (varied) 'Animals differ in detection,
            and the data say little of those that are hardest to see.' else 'There are too few
            resightings to bound it.'}",
    advice = "Rely on the lower limit, and see whether the median moves with the priors."
  ),
  transients = c(histories_block,
    text = "New animals are seen again less often than the model expects. Transients, or deaths of
            the young, make survival too low and add animals that are not residents.",
    advice = "Use `transients = TRUE`, or put `age` in survival."
  ),
  trap_shyness = c(histories_block,
    text = "Animals that were just seen are seen again less often than the model expects. That trap
            response makes abundance too high, and with it any limit on deaths.",
    advice = "Use `trap = TRUE`. If the response outlasts the next occasion, pool the occasions."
  ),
  changing_detection = c(histories_block,
    text = "The chance of being seen changes between surveys by more than the model allows, so a
            change in effort may pass for a change in the stock.",
    advice = "Put `time + (1 | occasion)` in detection, or a measure of effort."
  ),
  falling_survival = c(histories_block,
    text = "More animals vanish in the later years than the model expects. If survival has fallen,
            the last abundance is too high and the recent deaths too few.",
    advice = "Put `rw(occasion)` in survival."
  ),
  unchecked_histories = c(histories_block,
    text = "Whether the mark-recapture model fits the sightings was not checked.",
    advice = "update(fit) fits it again, with the checks."
  ),
  last_survey_low = list(
    kind = "last_survey", severity = "block",
    check = "The last survey saw about as much of the stock as the others",
    text = "Far fewer animals were seen in {occasion} than the earlier surveys would suggest. The
            model puts that down to detection, but if they died, the last abundance is too high.",
    advice = "If effort fell, put a measure of it in detection. Or take an earlier `occasion`."
  ),
  sessions_as_years = list(
    kind = "columns", severity = "note",
    text = "The sessions are only numbered, and their numbers are taken as years.",
    advice = "If that is not so, give dates as the `occasion`, or `occasions` with a `time`."
  ),
  deaths_by_session = list(
    kind = "spacing", severity = "block", check = "The time between the occasions is known",
    text = "The sessions are only numbered, and are taken to be a year apart. If there are several a
            year, the yearly deaths are too few.",
    advice = "Name the sessions by their years, or give dates as the `occasion`."
  ),
  not_closed = list(
    kind = "closure", severity = "block", check = "The population can be taken as closed",
    text = "The population is taken as closed through several sessions or years. Every animal that
            was alive at any time is then counted, and the abundance is too high.",
    advice = "Use `open = TRUE`, which still takes it as closed within each session."
  ),
  repeated_births = list(
    kind = "births", severity = "block", check = "Each birth is counted once",
    text = "The sessions of each year have the same count of births. If that is the year's total, it
            is counted several times, and the abundance is too high.",
    advice = "Give a year's births on one of its sessions, and 0 on the others."
  ),
  many_resightings = c(histories_block,
    text = "Animals are seen again more often than the model expects. It therefore supposes too many
            animals that were never seen, and abundance is too high.",
    advice = "Check any counted `births`, and any priors."
  ),
  # Results of formats 2 and 3 may hold this one.
  stored_outside_records = list(
    kind = "outside_records", severity = "block",
    check = "The model allows for records from outside the surveys",
    text = "This fit was made by a version that did not allow for how records from outside the
            surveys arise, which makes survival and abundance too high.",
    advice = "update(fit) fits it again."
  ),
  steady_survival = list(
    kind = "steady_survival", severity = "block",
    check = "The model lets survival change over time",
    text = "The model holds survival constant, so the deaths of these years are drawn towards those
            of the whole study. If they have risen, they are too few.",
    advice = "Put `rw(occasion)` in survival, or take every year with `from`."
  ),
  excess_carcasses = list(
    kind = "found", severity = "doubt",
    text = "The carcasses that were found ({format_number(carcasses)}) outnumber the model's deaths,
            with a chance of {format_percent(chance)}. Where they do, the deaths are raised to match
            them.",
    advice = "Check that they are of this stock and these years."
  ),
  carcasses_alike = list(
    kind = "detected", severity = "note",
    text = "Deaths are split among causes in the same shares as the carcasses. That assumes that a
            carcass is as likely to be found whatever killed it. If those that gear kills are found
            less often, the deaths in gear are more than is shown."
  ),
  share_of_deaths = list(
    kind = "share", severity = "doubt",
    text = "Only {paste(format_percent(share), collapse = ' to ')} of the stock's deaths are
            counted, as the share that is assumed to happen in the assessed waters."
  ),
  chosen_terms = list(
    kind = "model", severity = "note",
    text = "{describe_choices(chosen, drifts, transients, trap, emigration, z)}"
  ),
  absences = list(
    kind = "misfit", severity = "doubt",
    text = "Living animals miss whole sessions more often, or for longer, than the model expects.
            That makes abundance and survival too low.",
    advice = "Use `emigration = \"markov\"`, or put `(1 | id)` in detection."
  ),
  trap_happiness = list(
    kind = "misfit", severity = "doubt",
    text = "Animals that were just seen are seen again more often than the model expects. That trap
            response, or visits that come in runs, makes abundance and survival too low.",
    advice = "Put `(1 | id)` in detection, or use `trap = TRUE`."
  ),
  uneven_detection = list(
    kind = "misfit", severity = "doubt",
    text = "Animals differ in how often they are seen by more than the model allows.",
    advice = "Put `(1 | id)` in detection."
  ),
  excess_found = block_type("found", "The carcasses found are fewer than the estimated deaths")(
    "More carcasses were found ({format_number(found)}) than the mark-recapture model has deaths,
     with a chance of {format_percent(chance)}. So the share found is too high, and any deaths that
     are estimated from it are too few.",
    "Check that they are of this stock and these years."
  ),
  found_of_all_causes = list(
    kind = "detected", severity = "note",
    text = "The share found is that of deaths from every cause. If whales that gear kills are
            found less often than others, their deaths are more than is shown."
  ),
  end_occasion = list(
    kind = "occasion", severity = "note",
    text = "The abundance is that of {occasion}, the {if (is_last) 'last' else 'first'} occasion. A
            mark-recapture model is least sure at the ends of a study.",
    advice = "recapture_abundance(fit, occasion = ) takes another."
  )
)
