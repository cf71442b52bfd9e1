select file from {{ source('build', 'build_sources') }}
