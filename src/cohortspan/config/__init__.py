"""What a build is told: its settings, its scenarios and where its dbt project is."""
