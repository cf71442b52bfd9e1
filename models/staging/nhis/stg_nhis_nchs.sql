with renamed as (
    select
        * replace (
            coalesce(srvy_yr, 2020) as srvy_yr,
            coalesce(hhx_2020, hhx) as hhx,
            coalesce(sex, sex_a) as sex,
            coalesce(age_p, agep_a) as age_p,
            coalesce(phstat, phstat_a) as phstat,
            coalesce(smkstat2, smkcigst_a) as smkstat2,
            coalesce(aheight, heighttc_a) as aheight,
            coalesce(aweightp, weightlbtc_a) as aweightp,
            coalesce(racerpi2, racerp_i, racer_p) as racerpi2,
            coalesce(educ, educ1) as educ,
            coalesce(educ_a, educp_a) as educ_a,
            -- NCHS's own files leave out the decimal point; copies from SAS or Stata have it.
            if(bmi >= 100, bmi / 100, bmi) as bmi
        )
    from {{ source('nhis', 'nhis_nchs') }}
)

select
    source_id,
    file,
    line,
    srvy_yr as year,
    -- Padding restores the zeros that a spreadsheet drops.
    if(
        srvy_yr < 2019,
        format('{}{:0>6}{:02d}{:02d}', srvy_yr, hhx, fmx, coalesce(fpx, px)),
        srvy_yr || upper(hhx)
    ) as public_id,
    if(intv_qrt between 1 and 4, intv_qrt, null) as interview_quarter,
    coalesce(pstrat, strat_p, stratum) as stratum,
    coalesce(ppsu, psu_p, psu) as psu,
    wtfa as person_weight,
    coalesce(wtfa_sa, wtfa_a) as sample_weight,
    wtsa_p as partial_weight,
    {{ decode('nhis_codes', 'sex') }} as sex,
    if(age_p < 97, age_p, null) as age,
    {{ decode('nhis_codes', 'phstat') }} as self_rated_health,
    {{ decode('nhis_codes', 'la1ar') }} = 'yes' as is_limited,
    if(aheight between 1 and 95, aheight, null) as height_inches,
    if(aweightp between 1 and 995, aweightp, null) as weight_pounds,
    if(bmi between 1 and 99.95, bmi, null) as bmi,
    if(file = 'adult', coalesce(proxy_a = 1, false), nullif(proxysa, 3) = 1) as is_proxy,
    {{ decode('nhis_codes', 'smkstat2') }} as smoking_status,
    coalesce(smkreg, smkage_a) as age_started_code,
    coalesce(smkqty, smkqty_a) as years_quit_code,
    case
        when coalesce(origin_i = 1, origin = 1, hispan_i < 12) then 'hispanic'
        else coalesce(
            {{ decode('nhis_codes', 'hispallp_a') }},
            {{ decode('nhis_codes', 'racerpi2') }},
            {{ decode('nhis_codes', 'racerec') }}
        )
    end as race,
    coalesce({{ decode('nhis_codes', 'educ') }}, {{ decode('nhis_codes', 'educ_a') }}) as education,
    coalesce(
        {{ decode('nhis_codes', 'r_maritl') }}, {{ decode('nhis_codes', 'marstat_a') }}
    ) as marital_status,
    {{ decode('nhis_codes', 'region') }} as region,
    {{ decode('nhis_codes', 'ratcat_a') }} as income_group
from renamed
