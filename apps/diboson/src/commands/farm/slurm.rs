//! The commands of Slurm.

use std::process::Command;

use crate::Failure;

pub(super) type JobId = u64;

fn call(program: &str, arguments: &[String]) -> Result<String, Failure> {
    let output = Command::new(program).args(arguments).output().map_err(|cause| {
        let help = "on another batch system, run each part with `diboson run --shard I/N`";
        Failure::other(format!("Slurm's `{program}` cannot be run: {cause}")).with_help(Some(help.into()))
    })?;
    if !output.status.success() {
        return Err(Failure::other(format!(
            "`{program}` failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// Sends a job; the last of `arguments` is its script.
pub(super) fn send(arguments: &[String]) -> Result<JobId, Failure> {
    let answer = call("sbatch", &[&["--parsable".into()], arguments].concat())?;
    // The number may be followed by `;` and the cluster, and a site may print lines of its own before it.
    (answer.lines().rev().find_map(|line| line.split(';').next()?.trim().parse().ok()))
        .ok_or_else(|| Failure::other(format!("`sbatch` gave no job number, but `{}`", answer.trim())))
}

/// The user's jobs and job arrays that wait or run.
pub(super) fn queue() -> Result<Vec<JobId>, Failure> {
    let answer = call("squeue", &["--me", "--all", "--noheader", "--format=%F"].map(String::from))?;
    Ok(answer.split_whitespace().filter_map(|word| word.parse().ok()).collect())
}

pub(super) fn cancel(job: JobId) -> Result<(), Failure> {
    call("scancel", &[job.to_string()]).map(drop)
}

/// Ascending `indices` as `--array` takes them: `1-3,7`.
pub(super) fn array(indices: &[u32]) -> String {
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    indices.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    #[test]
    fn neighbours_become_ranges() {
        assert_eq!(super::array(&[1, 2, 3, 7, 9, 10]), "1-3,7,9-10");
    }
}
