{{ preferred_estimates('translation_factors', by=['population', 'variant']) }}
