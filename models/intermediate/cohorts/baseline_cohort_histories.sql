{{ unpack(ref('fit_cohort_histories'), 'histories') }}
