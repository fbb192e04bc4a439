#' The coordinates of a map: a true aspect, with land and a scale bar drawn over the layers
#' @param frame (`list`) From `map_frame()`.
#' @param coast (`logical(1)`) Whether to draw land, if the positions are degrees.
#' @noRd
map_coordinates <- function(frame, coast = TRUE) {
  fixed <- ggplot2::coord_fixed(frame$aspect, frame$limits[[1]], frame$limits[[2]], expand = FALSE)
  # Finding the land is slow, so it waits until the map is drawn, and serves every panel.
  delayedAssign("land", if (coast && !is.null(frame$centre)) land_grob(frame$limits))
  ggplot2::ggproto(NULL, fixed, render_fg = function(self, panel_params, theme) {
    grid::grobTree(
      land, scale_bar_grob(frame),
      ggplot2::ggproto_parent(fixed, self)$render_fg(panel_params, theme)
    )
  })
}

#' The land near a map, from Natural Earth by way of the maps package
#' @param limits (`list`) The ends of the longitudes, which may pass 180, and of the latitudes.
#' @return `lon`, `lat` and the `piece` of land, or `NULL` if there is none or the package is
#'   absent.
#' @noRd
land_near <- function(limits) {
  if (!requireNamespace("maps", quietly = TRUE)) {
    return(NULL)
  }
  world <- maps::map("world", fill = TRUE, plot = FALSE)
  land <- data.frame(lon = world$x, lat = world$y, piece = cumsum(is.na(world$x)))
  land <- land[!is.na(land$lon), ]
  land <- do.call(rbind, lapply(-1:1, function(turn) {
    lon <- land$lon + 360 * turn
    meets <- function(x, ends) {
      intersect(land$piece[x >= ends[1]], land$piece[x <= ends[2]])
    }
    near <- land$piece %in% intersect(meets(lon, limits[[1]]), meets(land$lat, limits[[2]]))
    data.frame(lon = lon[near], lat = land$lat[near], piece = 3 * land$piece[near] + turn)
  }))
  if (nrow(land) > 0) land
}

# The coast is right to a few km, so it is translucent: what lies close to shore still shows.
land_grob <- function(limits) {
  land <- land_near(limits)
  if (!is.null(land)) {
    # Devices draw badly what lies far off the page.
    place <- function(x, ends) (pmin(pmax(x, ends[1] - 5), ends[2] + 5) - ends[1]) / diff(ends)
    grid::polygonGrob(
      place(land$lon, limits[[1]]), place(land$lat, limits[[2]]), land$piece,
      gp = grid::gpar(fill = "#B5A27E80", col = "#7A6C50", lwd = 0.5), name = "land"
    )
  }
}

# A round length near a quarter of the map's width. In degrees it is true at the middle latitude.
scale_bar_grob <- function(frame) {
  width <- diff(frame$limits[[1]]) * frame$per_x
  lengths <- c(1, 2, 5) * 10^floor(log10(width / 4))
  length <- max(lengths[lengths <= width / 4], lengths[1])
  label <- grid::textGrob(
    trimws(paste(format_number(length), frame$unit)), grid::unit(8, "pt"), grid::unit(11, "pt"),
    just = c(0, 0), gp = grid::gpar(fontsize = 7.5), name = "label"
  )
  bar <- grid::unit(length / width, "npc")
  box <- function(from, width, height, fill, name) {
    grid::rectGrob(
      grid::unit(from, "pt"), grid::unit(from - 1, "pt"), width, height,
      just = c(0, 0), gp = grid::gpar(fill = fill, col = NA), name = name
    )
  }
  room <- max(bar, grid::grobWidth(label)) + grid::unit(6, "pt")
  grid::grobTree(
    box(5, room, grid::unit(15, "pt"), "#FFFFFFB0", "backing"),
    box(8, bar, grid::unit(2, "pt"), "black", "bar"), label,
    name = "scale"
  )
}
