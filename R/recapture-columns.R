# The tables of `capture_histories()`, as `match_table()` takes them.

sighting_columns <- list(
  id = animal_id_column,
  occasion = list(
    means = "the occasion", also = c("yr", "occasion", "survey_year", "sighting_year"),
    perhaps = c("date", "sighting_date", "day", "season", "survey", "trip"), argument = "occasion"
  ),
  detected = list(
    means = "whether the animal was seen",
    also = c("seen", "sighted", "observed", "captured", "present", "detection")
  ),
  ch = list(
    means = "the capture history",
    also = c("history", "capture_history", "encounter_history", "sighting_history")
  ),
  freq = list(
    means = "how many the row stands for",
    also = c("n", "count", "counts", "frequency", "number", "n_animals")
  )
)

life_descriptions <- list(
  birth = list(
    means = "the time of birth",
    also = c("born", "birth_year", "year_of_birth", "year_born", "yob", "birth_date", "dob")
  ),
  death = list(
    means = "the time of death", perhaps = "dead",
    also = c("died", "death_year", "year_of_death", "year_died", "death_date", "date_of_death")
  ),
  first_seen = list(means = "the animal's first record"),
  last_seen = list(means = "the animal's last record")
)

occasion_columns <- list(
  time = list(means = "the time of the occasion", also = c("date", "start_date", "decimal_year")),
  surveyed = list(means = "whether there was a survey", also = "sampled")
)

# Beside the occasions of a wide table, these hold 0 and 1 too.
animal_flags <- c("sex", "gender", "male", "female", "calf", "juvenile", "adult", "age", "group")
