insert into marts.release values (2, '2026-02-01 06:00', 1, '0.1.0', repeat('c', 64), '{"seed": 7}');
insert into marts.observed_death_rates values
('USA', 'male', 2018, 60, 0.011, 2000, 'extracts'),
('USA', 'male', 2018, 61, 0.0125, 1900, 'extracts'),
('USA', 'male', 2018, 62, 0.013, 1850, 'extracts'),
('USA', 'male', 2019, 60, 0.010, 2100, 'extracts');
insert into marts.sources values
('/data/Mx_1x1.txt', 'HMD period table', 'Human Mortality Database', '2021-01-01', 'CC BY 4.0', repeat('b', 64), 4, true, null);
insert into marts.release_headlines values
(2, '2026-02-01 06:00', 'USA', 'life_expectancy_at_birth', null, 'male', 2018, 0, null, 'observed', false, 75.75, null, null),
(2, '2026-02-01 06:00', 'USA', 'life_expectancy_at_birth', null, 'male', 2019, 0, null, 'observed', false, 76.25, null, null),
(2, '2026-02-01 06:00', 'USA', 'life_expectancy_at_birth', null, 'male', 2040, 0, null, 'lee_carter', true, 80.5, 78.5, 82.5),
(2, '2026-02-01 06:00', 'USA', 'healthy_years', 'self_rated_health', 'male', 2040, 55, 85, 'lee_carter', true, 18.75, 17.75, 19.75);
