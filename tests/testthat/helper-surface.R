# A survey of a square 100 km across, by north-south lines in segments of about 7 km. Groups are a
# Poisson process with a peak, and are seen by a half-normal that narrows in a rough sea.
simulate_surface_survey <- function(lines = 10, segments_each = 14, cells_across = 20, width = 2) {
  groups_a_km2 <- function(x, y) 0.06 + 0.55 * exp(-((x - 35)^2 + (y - 60)^2) / (2 * 22^2))
  mean_size <- 3
  centres <- function(n) (seq_len(n) - 0.5) * 100 / n
  segments <- expand.grid(y = centres(segments_each), x = centres(lines), KEEP.OUT.ATTRS = FALSE)
  n <- nrow(segments)
  segments$Transect.Label <- rep(seq_len(lines), each = segments_each)
  segments$Sample.Label <- seq_len(n)
  segments$Effort <- 100 / segments_each
  segments$beaufort <- sample(0:3, n, replace = TRUE)
  segment <- rep(seq_len(n), stats::rpois(n, 2 * width * segments$Effort * 0.61))
  across <- stats::runif(length(segment), -width, width)
  along <- segments$Effort[segment] * stats::runif(length(segment), -0.5, 0.5)
  density <- groups_a_km2(segments$x[segment] + across, segments$y[segment] + along)
  chance <- exp(-(across / (0.6 * width * 0.8^segments$beaufort[segment]))^2 / 2)
  seen <- stats::runif(length(segment)) < chance * density / 0.61
  observations <- data.frame(
    object = seq_len(sum(seen)), Sample.Label = segment[seen], distance = abs(across[seen]),
    size = 1 + stats::rgeom(sum(seen), 1 / mean_size), beaufort = segments$beaufort[segment[seen]]
  )
  grid <- expand.grid(x = centres(cells_across), y = centres(cells_across), KEEP.OUT.ATTRS = FALSE)
  grid$area <- (100 / cells_across)^2
  list(
    segments = segments, observations = observations, grid = grid, width = width,
    truth = mean_size * 1e4 * mean(outer(centres(200), centres(200), groups_a_km2))
  )
}

square_survey <- function() {
  withr::with_seed(1, simulate_surface_survey(cells_across = 8))
}

# A quick surface of that survey. Any of the survey's tables may be replaced.
small_surface <- function(formula = count ~ x + y, survey = square_survey(),
                          detection = fit_detection(survey$observations, 2),
                          segments = survey$segments, observations = survey$observations, ...,
                          n.iter = 150, check = FALSE) {
  fit_surface(formula, detection, segments, observations, ...,
    n.chains = 2, n.adapt = 150, n.iter = n.iter, check = check, seed = 1, threads = 1
  )
}

segments_of <- function(surface) {
  cetastat:::spec_of(surface)$data
}

total_draws <- function(surface, grid = square_survey()$grid) {
  rowSums(without_remarks(posterior_epred(surface, grid, threads = 1)))
}

field_table <- function(name) {
  read_field_data(test_path("fixtures", "tables", paste0(name, ".csv")), quiet = TRUE)
}
