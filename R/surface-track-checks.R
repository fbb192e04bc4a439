# A slip in an effort log adds track that nobody searched, and the segments look as well as ever.
# These checks read such slips from the shape of the track.

unchecked_track_hint <- "If the track is right, give check = FALSE."

#' Stop for a track that no ship or aircraft can have followed
#' @param track (`list`) From `read_track()`.
#' @noRd
check_track <- function(track) {
  track <- some_legs(track, track$is_on & track$size > 0)
  check_wild_legs(track)
  check_repeated_legs(track)
  if (track$is_joined) check_waypoint_order(track)
}

stop_legs <- function(track, bad, problem, hint) {
  legs <- which(bad)
  legs <- legs[!duplicated(track$row[legs])]
  ends <- format_places(from_space(track$to[legs, , drop = FALSE], track$kind))
  shown <- character(nrow(track$table))
  shown[track$row[legs]] <- sprintf(
    "the start of a leg of %s that ends %s", format_number(track$size[legs]), ends
  )
  check_places(shown != "", shown, problem, c(hint, unchecked_track_hint), "track")
}

# A leg of over ten times the usual length is wild if it leaves the survey far behind, if it is one
# of a pair that goes out to one position and back, or if a minus sign would mend it.
check_wild_legs <- function(track) {
  size <- track$size
  lower_median <- function(x) sort(x)[ceiling(length(x) / 2)]
  is_long <- size > 10 * lower_median(size)
  usual <- rbind(track$from[!is_long, , drop = FALSE], track$to[!is_long, , drop = FALSE])
  extent <- sqrt(sum(apply(usual, 2, function(x) diff(range(x)))^2))
  is_wild <- is_long & size > 3 * extent & sum(!is_long) >= 5

  legs <- seq_len(length(size) - 1)
  apart <- function(a, b) row_lengths(a[legs, , drop = FALSE] - b[legs + 1, , drop = FALSE])
  stands_out <- size > 10 * stats::ave(size, track$transect, FUN = lower_median) &
    size > extent / 20
  # At the far end of a line that is flown back, the track does not go on as it came.
  heading <- rbind(0, track$to - track$from, 0)
  goes_on <- rowSums(heading[legs, , drop = FALSE] * heading[legs + 3, , drop = FALSE]) > 0 &
    diff(c(0, track$transect, 0), 3) == 0
  is_spike <- stands_out[legs] & stands_out[legs + 1] & goes_on &
    apart(track$to, track$from) == 0 & apart(track$from, track$to) < size[legs] / 5
  is_wild <- is_wild | c(is_spike, FALSE)

  if (track$kind == "degrees") {
    mirrored <- function(signs) row_lengths(track$from - t(signs * t(track$to)))
    is_unsigned <- pmin(mirrored(c(1, -1, 1)), mirrored(c(1, 1, -1))) < size / 10
    is_wild <- is_wild | (is_long & is_unsigned) | size > 3000
  }
  stop_legs(
    track, is_wild, "No position of `effort` may lie far from the rest of its track.",
    "Look for a lost minus sign, a wrong digit, or a fix at (0, 0)."
  )
}

# A leg may come again while a line is flown there and back without a break.
check_repeated_legs <- function(track) {
  n <- length(track$size)
  place <- number_rows(as.data.frame(rbind(track$from, track$to)))
  from <- place[seq_len(n)]
  to <- place[-seq_len(n)]
  if (!anyDuplicated(rank_rows(list(from, to)))) {
    return(invisible())
  }
  others <- lapply(Filter(function(x) NCOL(x) == 1, track$given), `[`, track$row)
  leg <- number_rows(c(list(from, to), others))
  stretch <- cumsum(c(TRUE, from[-1] != to[-n] | diff(track$transect) != 0))
  is_shuttle <- stretch == stretch[match(leg, leg)] &
    paste(to, from, stretch) %in% paste(from, to, stretch)
  is_repeat <- duplicated(leg) & !is_shuttle
  stop_legs(
    track, is_repeat & sum(track$size[is_repeat]) > 0.01 * sum(track$size),
    "No leg of `effort` may repeat an earlier one in every column.",
    "Remove rows that were pasted twice. Give a line that was searched again its `date` or a visit."
  )
}

check_waypoint_order <- function(track) {
  legs <- split(seq_along(track$size), track$transect)
  legs <- legs[lengths(legs) >= 3]
  paths <- lapply(legs, function(own) rbind(track$from[own, ], track$to[own[length(own)], ]))
  turns <- vapply(paths, count_turns_midway, 0)
  is_mixed <- vapply(paths, is_scattered, NA) | turns >= pmax(3, lengths(legs) / 4) |
    (turns > 0 & sum(turns) >= max(3, sum(lengths(legs)) / 6))
  if (any(is_mixed)) {
    stop_cetastat(c(
      "The waypoints of {.arg effort} must be in the order travelled.",
      x = "The track jumps to and fro along
           {quoted_labels(track$labels[as.integer(names(legs))[is_mixed]])}.",
      i = "Sort the rows by time. {unchecked_track_hint}"
    ), "track")
  }
}

#' How often a straight track turns back, away from its ends, by over a twentieth of its length
#' @param path (`matrix`) Its points in order.
#' @noRd
count_turns_midway <- function(path) {
  axes <- svd(scale(path, scale = FALSE), nu = 1, nv = 0)
  if (axes$d[2] > 0.05 * axes$d[1]) {
    return(0)
  }
  along <- (axes$u[, 1] - min(axes$u)) / diff(range(axes$u))
  step <- diff(along)
  before <- step[-length(step)]
  after <- step[-1]
  is_midway <- abs(along[-c(1, length(along))] - 0.5) < 0.45
  sum(before * after < 0 & pmin(abs(before), abs(after)) > 0.05 & is_midway)
}

#' Whether points that follow each other are about as far apart as any two
#'
#' On a real track they are much nearer, or else those two rows apart are, as on a steep zigzag, or
#' those four apart, as on parallel lines that are joined at their ends.
#'
#' @inheritParams count_turns_midway
#' @noRd
is_scattered <- function(path) {
  squares <- vapply(c(1, 2, 4), function(lag) sum(diff(path, lag)^2) / (nrow(path) - lag), 0)
  nrow(path) >= 12 && min(squares) > sum(apply(path, 2, stats::var)) && nrow(unique(path)) >= 12
}

#' Stop for a length of segment that can only be in metres
#' @param target (`numeric(1)`) The length, in km.
#' @inheritParams check_track
#' @noRd
check_length_in_km <- function(track, target) {
  longest <- max(rowsum(track$size * track$is_on, track$transect))
  if (target >= 100 && target > longest) {
    stop_cetastat(c(
      "{.arg length} is in km, and {format_number(target)} km is more than the longest transect,
       of {format_number(longest)} km.",
      i = "For {format_number(target)} m, give {.code length = {target / 1000}}. For one segment to
           a transect, give {.code check = FALSE}."
    ), "units")
  }
}
