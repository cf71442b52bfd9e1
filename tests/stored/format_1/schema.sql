-- Format 1, with made-up figures. Never edit this folder: a new format gets one of its own.
create schema marts;
create table marts.observed_death_rates (
    population varchar, sex varchar, year integer, age integer, death_rate double, exposure double,
    input_origin varchar
);
create table marts.release (
    release integer, built_at timestamp, format_version integer, code_version varchar,
    code_hash varchar, settings varchar
);
create table marts.release_headlines (
    release integer, built_at timestamp, population varchar, measure varchar,
    health_measure varchar, sex varchar, year integer, start_age integer, end_age integer,
    model varchar, is_projected boolean, years double, years_lower double, years_upper double
);
create table marts.sources (
    file varchar, format varchar, producer varchar, vintage varchar, terms varchar, sha256 varchar,
    row_count bigint, is_used boolean, unused_because varchar
);
comment on table marts.observed_death_rates is 'The rates that forecasts start from.';
comment on table marts.release is 'One row that describes this release.';
comment on table marts.release_headlines is 'Every release''s headline figures.';
comment on table marts.sources is 'Every input file.';
comment on column marts.observed_death_rates.death_rate is 'Deaths per person-year.';

-- Every release carries the first one's headlines.
insert into marts.release_headlines values
(1, '2026-01-01 06:00', 'USA', 'life_expectancy_at_birth', null, 'male', 2018, 0, null, 'observed', false, 76.0, null, null),
(1, '2026-01-01 06:00', 'USA', 'life_expectancy_at_birth', null, 'male', 2040, 0, null, 'lee_carter', true, 80.0, 78.0, 82.0),
(1, '2026-01-01 06:00', 'USA', 'healthy_years', 'self_rated_health', 'male', 2040, 55, 85, 'lee_carter', true, 19.0, 18.0, 20.0);
