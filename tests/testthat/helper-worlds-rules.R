# Known worlds in which ropeless gear falls just short: it leaves deaths at `ratio` times the true
# PBR. Each gives the assessment of that one option.

ropeless_world <- function(true_cut, describe_map) {
  function(ratio) {
    gear <- as_field_file(subset(simulated_grid, period == 7))
    map <- do.call(risk_map, c(list(gear, gear), describe_map()))
    options <- compare_rules(map, ropeless = modify_gear(0.88))
    cases <- recorded_cases(ratio * true_pbr(3000) / (1 - true_cut))
    assess_cases(surveyed(3000, 0.1, 2024), cases, options = options)
  }
}

# Of 30 cases, those that were traced to one kind of gear.
traced <- function(share, names) {
  found <- rbinom(1, 30, share)
  setNames(c(found, 30 - found), names)
}

rule_worlds <- list(
  "clean rule" = ropeless_world(0.88, function() list(share = c(endline = 1), covers = 1)),
  "part of the gear, not stated" = ropeless_world(0.44, function() list(share = c(endline = 1))),
  "part of the gear" = ropeless_world(0.44, function() {
    list(share = c(endline = 1), covers = traced(0.5, c("found", "missed")))
  }),
  "groundlines, not stated" = ropeless_world(0.44, function() list(covers = 1)),
  "groundlines" = ropeless_world(0.44, function() {
    list(share = traced(0.5, c("endline", "groundline")), covers = 1)
  })
)
