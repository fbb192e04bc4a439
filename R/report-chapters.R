# The chapters of a report, in order, and the papers that its sections cite.

chapter_titles <- c(
  summary = "Summary", checks = "Checks of the data", verdicts = "The stocks and their verdicts",
  size = "Stock size", trend = "Trend", deaths = "Deaths", risk = "Where the risk is",
  options = "Options", outlook = "Outlook", monitoring = "Monitoring", stocks = "Stock by stock",
  further = "Further tables and figures"
)

report_references <- c(
  bravington = paste(
    "Bravington, M. V., Miller, D. L. and Hedley, S. L. (2021). Variance propagation for density",
    "surface models. Journal of Agricultural, Biological and Environmental Statistics 26, 306-323."
  ),
  buckland = paste(
    "Buckland, S. T. and others (2001). Introduction to Distance Sampling. Oxford University Press."
  ),
  derville = paste(
    "Derville, S. and others. Rates of entanglement inferred from scarring prevalence of humpback",
    "whales photographed in US Oregon waters."
  ),
  fay = paste(
    "Fay, M. P. and Feuer, E. J. (1997). Confidence intervals for directly standardized rates: a",
    "method based on the gamma distribution. Statistics in Medicine 16, 791-801."
  ),
  gerrodette = paste(
    "Gerrodette, T. (1987). A power analysis for detecting trends.", "Ecology 68, 1364-1372."
  ),
  hedley = paste(
    "Hedley, S. L. and Buckland, S. T. (2004). Spatial models for line transect sampling. Journal",
    "of Agricultural, Biological and Environmental Statistics 9, 181-199."
  ),
  maclennan = paste(
    "MacLennan, E. and others. Estimates of humpback and minke whale entanglements in Scotland.",
    "Paper SC/68B/HIM/01, International Whaling Commission."
  ),
  pace = paste(
    "Pace, R. M., Corkeron, P. J. and Kraus, S. D. (2017). State-space mark-recapture estimates",
    "reveal a recent decline in abundance of North Atlantic right whales. Ecology and Evolution 7,",
    "8730-8741."
  ),
  schwarz = paste(
    "Schwarz, C. J. and Arnason, A. N. (1996). A general methodology for the analysis of",
    "capture-recapture experiments in open populations. Biometrics 52, 860-873."
  ),
  silva = paste(
    "Silva, T. L. and others. A hierarchical modelling approach to estimating",
    "humpback whale abundance from sand lance abundance."
  ),
  vehtari = paste(
    "Vehtari, A. and others (2024). Pareto smoothed importance sampling. Journal of Machine",
    "Learning Research 25(72), 1-58."
  ),
  wade = paste(
    "Wade, P. R. (1998). Calculating limits to the allowable human-caused mortality of cetaceans",
    "and pinnipeds. Marine Mammal Science 14, 1-37."
  ),
  zerbini = paste(
    "Zerbini, A. N., Goetz, K. T., Forney, K. A. and Boyd, C. (2022). Estimating abundance of an",
    "elusive cetacean in a complex environment. Frontiers in Marine Science 9, 966489."
  )
)

# The authors and year by which a method is cited in the text: all that stands before the title.
short_reference <- function(keys) {
  authors <- sub("(others|[0-9]{4}\\))[.] .*", "\\1", report_references[keys])
  gsub(",( [A-Z][.])+", "", authors)
}
