insert into marts.release values (1, '2026-01-01 06:00', 1, '0.1.0', repeat('c', 64), '{"seed": 2016}');
insert into marts.observed_death_rates values
('USA', 'male', 2018, 60, 0.011, 2000, 'extracts'),
('USA', 'male', 2018, 61, 0.012, 1900, 'extracts'),
('USA', 'male', 2018, 62, 0.013, 1800, 'extracts');
insert into marts.sources values
('/data/Mx_1x1.txt', 'HMD period table', 'Human Mortality Database', '2020-01-01', 'CC BY 4.0', repeat('a', 64), 3, true, null);
