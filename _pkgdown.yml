destination: site
template:
  bootstrap: 5

reference:
  - title: Where do whales meet gear?
    desc: Linked zero-inflated count models, and what follows from a fit.
  - subtitle: Fit
    contents: [zip_samples, zip_model, update.zip_fit, update.zip_model, priors, as_jags]
  - subtitle: Inspect and check
    contents:
      - summary.mcmc_fit
      - window.mcmc_fit
      - tidy.mcmc_fit
      - plot.zip_fit
      - plot_effects
      - count-estimates
      - predictive_check
      - plot.predictive_check
      - pp_check.zip_fit
      - residuals.zip_fit
      - log_lik.zip_fit
      - kfold.zip_fit
  - subtitle: Predict and decide
    contents:
      - fitted.zip_fit
      - augment.zip_fit
      - posterior_predict.zip_fit
      - contrast
      - hotspots
      - aggregation_probability
      - gear_density
      - overlap_risk
      - count-maps

  - title: How many whales are there?
    desc: Line, point and strip transects.
    contents:
      - as_flatfile
      - fit_detection
      - detection-methods
      - predict.detection_fit
      - plot.detection_fit
      - detection_gof
      - compare_detection
      - estimate_g0
      - estimate_abundance
      - abundance-methods
      - bootstrap_abundance
      - bootstrap-methods
      - fit_double_observer
      - dive_availability
  - subtitle: Density maps
    contents:
      [segment_transects, fit_surface, predict.density_surface, surface_abundance, observed_expected]
  - subtitle: Photo-identification
    contents:
      - capture_histories
      - fit_recapture
      - recapture_abundance
      - plot.recapture_fit
      - predictive_check.recapture_fit
      - loo.recapture_fit
      - update.recapture_fit
      - deaths_by_cause
      - detected_share

  - title: How many die in gear?
    desc: Observers on board, incident records and interviews with fishers.
    contents:
      - estimate_bycatch
      - bycatch-methods
      - match_incidents
      - plot.incident_matches
      - chapman
      - active_vessels
      - extrapolate_interviews
      - risk_regression
      - entanglement_shares
      - pbr
      - mortality
      - entanglement-plots

  - title: Which rule is enough?
    contents: [risk_map, gear-rules, reduce_deaths, compare_rules, cheapest_closure, rules-methods]
  - subtitle: A page for managers
    contents: [write_explorer, read_rules]
  - subtitle: The stock's future
    contents:
      [project_stock, projection-methods, pbr_removals, tune_recovery, abundance_trend, trend_power]

  - title: Does a rule work?
    desc: Scars in photographs.
  - subtitle: Plan the photo effort
    contents: [project_scars, scar_power, scar_sample_size, plot.scar_power]
  - subtitle: Analyse scored photos
    contents:
      - cetastat-photos
      - filter_photos
      - best_photos
      - scar_status
      - resight_rate
      - scar_prevalence
      - scar_clm
      - scar_gam

  - title: How much monitoring is enough?
    contents: [observer_coverage, survey_effort, plan-methods]

  - title: From field files to a report
    contents:
      - read_field_data
      - assess_stock
      - cetastat-blocks
      - assessment-methods
      - assess_stocks
      - stocks-methods
      - write_report

  - title: Data
    contents: [study_data, has_keyword("datasets")]

  - title: Terms, seeds and threads
    contents: [cetastat-glossary, cetastat-parallel]
