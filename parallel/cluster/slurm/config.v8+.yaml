# The profile for Snakemake 8 and 9, which take this file rather than config.yaml. It needs
# snakemake-executor-plugin-slurm. A job that Slurm ends at its time limit is retried, and resumes
# from its store. Add --default-resources slurm_partition=NAME slurm_account=NAME runtime=MINUTES
# as your site needs.
executor: slurm
default-resources:
  runtime: 240
jobs: 100
retries: 10
latency-wait: 60
keep-going: true
rerun-incomplete: true
