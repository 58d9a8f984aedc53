# This study's exhibits, by section of the report. CONTRIBUTING.md explains the keys.

Scorecard:
  time_scorecard:
    table: exhibits.scorecard.claims_table
    title: Time allocation, after Blundell, Pistaferri and Saporta-Eksten
    caption: >-
      Each verdict is computed from this run. A model's number agrees within 10%, and an estimate
      within two standard errors of the gap. A claim fails if it is true in under half of its cases.
    inputs:
      - responses
      - insurance
      - subsidies
      - subsidy_sizes
      - accuracy
      - bounds
      - estimates
      - fits
      - wages
      - published_responses
      - published_insurance
      - published_subsidies
      - published_mrs
      - published_wages
  time_fit_scorecard:
    target: time_fit
    table: exhibits.scorecard.fit_claims
    title: The time allocation model's simulated moments
    caption: >-
      A parameter is recovered within three standard errors. A moment or a published estimate
      agrees within two.
    inputs: [parameters, moments, published_parameters]

Children, time and insurance:
  time_profiles:
    figure: exhibits.figures.profiles
    title: Consumption and time over the life cycle
    caption: >-
      Means in the model of Blundell, Pistaferri and Saporta-Eksten (2018), with our choices where we
      lack theirs. Couples know at entry whether they will have children. The model has no retirement.
    inputs: [profiles]
  time_wage_responses:
    table: exhibits.model_tables.responses
    title: Responses to wage shocks
    caption: >-
      The proportional change in a mean, over that in the wage, within the year. A transitory
      response is close to a Frisch elasticity, and a permanent one to a Marshallian.
    inputs: [responses, published_responses, accuracy]
  time_response_gaps:
    figure: exhibits.figures.responses
    title: The responses, beside the published ones
    caption: A line joins each of ours to the source's.
    inputs: [responses, published_responses]
  time_frisch:
    table: exhibits.model_tables.frisch
    title: Frisch elasticities of hours
    caption: >-
      In closed form, for the mean hours of couples who both work. A pre-tax wage also moves the
      marginal tax rate. The transitory response is beside them. It also has a wealth effect, and
      for his hours it includes those whose wife is at home.
    inputs: [frisch, responses, published_responses]
  time_insurance:
    table: exhibits.model_tables.insurance
    title: From a lasting cut in his wage to consumption
    caption: >-
      For couples with young children, beside the source's Table 7. Our tax and transfer were read
      from that table, so the two lines on income are no test.
    inputs: [insurance, published_insurance]
  time_welfare:
    figure: exhibits.figures.welfare
    title: Which subsidy is worth more
    caption: >-
      The source ranks the unconditional subsidy first. Ours cost the same net of all changes in tax,
      so the tax on mothers' extra earnings pays for part of the other one.
    inputs: [subsidies, published_subsidies]
  time_subsidies:
    table: exhibits.model_tables.subsidies
    title: Two subsidies for young children
    caption: >-
      One raises the transfer, and the other lowers a mother's cost of work. Both are known from
      entry. The published numbers are the source's Table 10.
    inputs: [subsidies, published_subsidies]
    folded: true
  time_bounds:
    table: exhibits.model_tables.bounds
    title: The bounds on children, when a birth also changes work
    caption: >-
      The taste effect is the θ/ρ of consumption net of her cost of work. A survey sees that cost as
      spending. The last column is what the cost adds to the growth of log consumption at a birth.
    inputs: [bounds]
  time_leisure:
    table: exhibits.panel_tables.mrs
    arguments: [leisure]
    title: The MRS equations for leisure
    caption: >-
      For couples who both work and have no young child, with standard errors by household. With weak
      instruments those are not to be trusted. The source's approximate form biases ρ and η, as the
      synthetic panels show. An estimate with any other doubt is never used in the model.
    inputs: [estimates, fits, notes, published_mrs]
  time_parental:
    table: exhibits.panel_tables.mrs
    arguments: [parental]
    title: The MRS equations for parental time
    caption: >-
      For couples who both work and have a young child. η is held at its estimate from leisure, and
      the standard errors allow for that.
    inputs: [estimates, fits, notes, published_mrs]
    folded: true
  time_first_stages:
    table: exhibits.panel_tables.first_stages
    title: The strength of the instruments
    caption: >-
      Each regressor's conditional F, given the other in its equation, with the plain F in brackets.
      Under 10 is weak. A cell's mean holds the row's own value, which inflates the plain F, so the
      conditional one counts every cell as an instrument. Neither is clustered.
    inputs: [first_stages]
    folded: true
  time_wages:
    table: exhibits.panel_tables.wages
    title: The wage process
    caption: >-
      Beside Table 3 of the same authors' paper of 2016, with standard errors by household. Her wage
      is seen only if she works, and no correction is made for that.
    inputs: [wages, published_wages]
  time_accuracy:
    table: exhibits.model_tables.accuracy
    title: Euler errors of the couples' model
    caption: >-
      Relative to consumption net of work costs, among couples who save. The error in hours is that
      of the solver's table of time use.
    inputs: [accuracy]
    folded: true

Simulated moments:
  time_fit_parameters:
    target: time_fit
    table: exhibits.panel_tables.fit_parameters
    title: The second-step parameters
    caption: >-
      The standard errors allow for the simulation and for the first step. The synthetic panel is the
      model's own, and its search starts away from the truth. The published values are the source's
      Table 3B, which was fitted to other moments. They are shown only with the source's first step.
    inputs: [parameters, outcome, published_parameters]
  time_fit_moments:
    target: time_fit
    table: exhibits.panel_tables.fit_moments
    title: The moments
    caption: >-
      Time is in hours a year. The standard errors are from a bootstrap of households. A fit with nine
      free parameters can meet all nine moments, so that is no test of the model.
    inputs: [moments, outcome]
