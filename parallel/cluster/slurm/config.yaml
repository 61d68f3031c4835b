# A Snakemake 7 profile that submits each job to Slurm. With --wait, a job that Slurm ends at its
# time limit counts as failed; it is then retried, and resumes from its store.
# Set SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT in the environment as your site needs.
cluster-sync: >-
  sbatch --wait --job-name=klcf-{rule} --cpus-per-task={threads} --mem={resources.mem_mb}
  --output=.snakemake/log/slurm-%j.out
jobs: 100
restart-times: 10
latency-wait: 60
keep-going: true
rerun-incomplete: true
