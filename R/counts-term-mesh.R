# The triangles on which a field lives. fmesher makes and searches them, and a spec keeps only
# plain numbers.

#' The corners of the convex hull of some places, clockwise, as a matrix
#' @param places (`data.frame`) Two coordinates.
#' @param label (`character(1)`) The term, for messages.
#' @noRd
data_outline <- function(places, label) {
  n <- max(rank_rows(places))
  if (n < 3) {
    stop_cetastat(c(
      "{.code {label}} needs at least 3 distinct places, and the data have {n}.",
      i = "So few suit a factor."
    ), "level")
  }
  unname(as.matrix(places[grDevices::chull(places[[1]], places[[2]]), ]))
}

diameter <- function(outline) {
  sqrt(max(apply(outline, 1, function(corner) max(colSums((t(outline) - corner)^2)))))
}

within_outline <- function(places, outline) {
  sides <- outline[c(seq_len(nrow(outline))[-1], 1), ] - outline
  slack <- 1e-9 * diameter(outline)^2
  Reduce(`&`, lapply(seq_len(nrow(outline)), function(k) {
    from <- Map(`-`, places[1:2], outline[k, ])
    sides[k, 1] * from[[2]] - sides[k, 2] * from[[1]] <= slack
  }))
}

# The buffer keeps the mesh's border, where a field's variance doubles, away from the data. The mesh
# is made at a standard size, so that it is the same in any units.
default_mesh <- function(outline) {
  size <- diameter(outline)
  centre <- colMeans(outline)
  mesh <- fmesher::fm_mesh_2d_inla(
    loc.domain = round(sweep(outline, 2, centre) / size, 6), max.edge = c(1, 4) / 20,
    offset = c(0.02, 0.25), cutoff = 0.01
  )
  mesh$loc[, 1:2] <- sweep(mesh$loc[, 1:2] * size, 2, centre, `+`)
  mesh
}

check_mesh <- function(mesh) {
  if (inherits(mesh, "sdmTMBmesh")) mesh <- mesh$mesh
  check_argument(
    inherits(mesh, c("fm_mesh_2d", "inla.mesh")) && identical(mesh$manifold, "R2"), mesh,
    "a flat mesh from fmesher::fm_mesh_2d(), or NULL"
  )
  fmesher::fm_as_mesh_2d(mesh)
}

#' What a spec keeps of a mesh
#' @param mesh (`fm_mesh_2d`) The mesh.
#' @param corners (`matrix`) The nodes of each fitted row's triangle.
#' @return Its `nodes` and `triangles`; the diagonal of C as `mass`, and the entries of G as
#'   `stiffness`; and the usual length of an `edge` where the data are.
#' @noRd
plain_mesh <- function(mesh, corners) {
  elements <- fmesher::fm_fem(mesh, order = 1)
  # An edge that faces two right angles has a zero, which would fill the factor as any entry does.
  stiffness <- Matrix::mat2triplet(Matrix::drop0(elements$g1, 1e-10), uniqT = TRUE)
  nodes <- unname(mesh$loc[, 1:2])
  edges <- sqrt(rowSums((nodes[c(corners), ] - nodes[c(corners[, c(2, 3, 1)]), ])^2))
  list(
    nodes = nodes, triangles = unname(mesh$graph$tv), mass = Matrix::diag(elements$c0),
    stiffness = list(row = stiffness$i, column = stiffness$j, value = stiffness$x),
    edge = stats::median(edges, na.rm = TRUE)
  )
}

# The reverse of `plain_mesh()`.
as_mesh <- function(plain) {
  check_installed("fmesher", "predict from a field")
  fmesher::fm_rcdt_2d_inla(plain$nodes, plain$triangles, delaunay = FALSE)
}

#' The `node` and `weight` of the three corners around each place, which are `NA` outside the mesh
#' @inheritParams plain_mesh
#' @inheritParams data_outline
#' @noRd
mesh_corners <- function(mesh, places) {
  found <- fmesher::fm_bary(mesh, cbind(places[[1]], places[[2]]))
  list(node = mesh$graph$tv[found$index, , drop = FALSE], weight = found$where)
}

check_in_mesh <- function(corners, places, label) {
  outside <- which(is.na(corners$node[, 1]))
  if (length(outside) > 0) {
    at <- toString(format_number(unlist(places[outside[1], 1:2])))
    stop_cetastat(c(
      "The mesh of {.code {label}} misses {length(outside)} row{?s}, first row {outside[1]}, at
       ({at}).",
      i = "Check that the rows and the mesh are in the same units, or fit with a mesh that covers
           them all."
    ), c("outside", "mesh"))
  }
}

#' A function of a range and columns of standard normals, which gives fields of variance 1
#'
#' They are sqrt(4 pi) kappa C^-1/2 (kappa^2 I + C^-1/2 G C^-1/2)^-1 times the normals.
#'
#' @param mesh (`list`) From `plain_mesh()`.
#' @noRd
matern_sampler <- function(mesh) {
  root <- sqrt(mesh$mass)
  upper <- lapply(mesh$stiffness, `[`, mesh$stiffness$row <= mesh$stiffness$column)
  scaled <- Matrix::sparseMatrix(
    upper$row, upper$column, x = upper$value / (root[upper$row] * root[upper$column]),
    symmetric = TRUE
  )
  factor <- Matrix::Cholesky(scaled, Imult = 1 / mean(mesh$mass))
  function(range, noise) {
    kappa <- sqrt(8) / range
    solved <- Matrix::solve(Matrix::update(factor, scaled, mult = kappa^2), noise)
    sqrt(4 * pi) * kappa * matrix(as.vector(solved), nrow(noise)) / root
  }
}
