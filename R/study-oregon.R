oregon_regions <- c(
  dorsal_peduncle = "Perp_DP", ventral_peduncle = "Perp_VP", left_flank = "Perp_LFlank",
  right_flank = "Perp_RFlank", left_fluke = "Perp_LFluke", right_fluke = "Perp_RFluke"
)

#' The scored photos of Derville et al., from the authors' file
#'
#' Three of its columns hold people's names. None of them is read, or shown in a message.
#'
#' @param path (`character(1)`) The authors' `score_df.RData`.
#' @param filter (`logical(1)`) Whether to keep only the photos that the paper analyses.
#' @noRd
prepare_oregon <- function(path, filter = TRUE) {
  scores <- load_oregon_scores(path)
  photos <- data.frame(
    photo = seq_len(nrow(scores)), id = scores$ID, date = scores$Date,
    year = as.integer(scores$Year), lon = round(scores$lon, 6), lat = round(scores$lat, 6),
    sex = scores$Sex, photo_type = tolower(sub(" .*", "", scores$Body_part)), side = scores$Side,
    quality = as.integer(scores$Quality_num), category = as.integer(scores$Entang_num),
    lapply(oregon_regions, function(column) as.integer(sub(".*-S", "", scores[[column]]))),
    fresh = as.integer(scores$Fresh), fluke_edge_visible = as.integer(scores$Fluke_abovewater)
  )
  if (!filter) {
    return(photos)
  }
  filter_photos(photos, c(1, 3), lat_range = c(41.9, 46.3), exclude = c("MNOR", "NIMN"))
}

load_oregon_scores <- function(path) {
  refuse <- function(why) {
    stop_cetastat(c(
      "{.file {path}} is not the Oregon photo file: {why}.",
      i = "It should be {.file Inputs/score_df.RData} of Derville et al."
    ), "file")
  }
  contents <- new.env(parent = emptyenv())
  loaded <- tryCatch(load(path, contents), error = function(e) NULL, warning = function(w) NULL)
  if (is.null(loaded)) refuse("it cannot be read as an RData file")
  scores <- contents$score_df
  if (!is.data.frame(scores) || nrow(scores) == 0) refuse("it holds no table called score_df")

  text <- c("ID", "Date", "Year", "Sex", "Body_part", "Side", oregon_regions)
  numbers <- c("lon", "lat", "Quality_num", "Entang_num", "Fresh", "Fluke_abovewater")
  wrong <- c(
    setdiff(text, names(Filter(is.character, scores))),
    setdiff(numbers, names(Filter(is.numeric, scores)))
  )
  if (length(wrong) > 0) refuse(paste("these columns are absent or altered:", toString(wrong)))
  scores
}
