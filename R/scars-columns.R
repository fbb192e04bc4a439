# The columns of a photo catalogue, as `match_table()` takes them. Each has an argument of its name.
photo_columns <- list(
  id = animal_id_column,
  year = list(means = "the year", also = c("yr", "survey_year"), perhaps = "season"),
  date = list(means = "the date", also = c("sighting_date", "photo_date", "encounter_date")),
  photo_type = list(means = "the view", also = c("view", "body_part"), perhaps = "type"),
  quality = list(means = "the photo's quality", also = c("photo_quality", "image_quality")),
  category = list(
    means = "the category of entanglement", also = c("wall_category", "entanglement_category"),
    perhaps = "score"
  ),
  sex = list(means = "the whale's sex", also = "gender"),
  lat = list(means = "the latitude", also = "latitude")
)
