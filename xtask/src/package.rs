//! Tries the last commit as a stranger gets it: packaged, installed, and as a dependency.
//!
//! It all happens in a temporary folder, where nothing of this checkout's configuration applies.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xtask::cargo::{cargo, output, workspace};
use xtask::python::{Environment, PACKAGE, artifact};

const LIBRARIES: [&str; 6] = [
    "geom",
    "minmax-partition",
    "subpath-hull",
    "sublist-lp",
    "kcenter1d",
    "kcenter-tree",
];
const CLI: &str = "kcenter1d-cli";
/// The command line's readers, which are not used alone.
const READERS: [&str; 3] = ["kcenter-newick", "kcenter1d-table", "kcenter1d-route"];

/// Crates that only the command line may need.
const CLI_ONLY: [&str; 5] = ["anyhow", "calamine", "clap", "flate2", "jiff"];

const MAIN_JOB: &str = "solve docs/data/chile-towns.csv -k 8 --position km --weight population";
const MAIN_RADIUS: &str = "radius 21118189.74";

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let trial = Trial {
        root: folder.path(),
        clone: folder.path().join("clone"),
    };
    if !output(
        Command::new("git")
            .args(["status", "--porcelain"])
            .current_dir(workspace()),
    )?
    .is_empty()
    {
        eprintln!("note: changes that are not committed are not tried");
    }
    output(
        Command::new("git")
            .args(["clone", "--quiet"])
            .arg(workspace())
            .arg(&trial.clone),
    )?;

    output(
        trial
            .cargo("package --quiet --workspace --locked")
            .current_dir(&trial.clone),
    )?;
    println!("ok: cargo package --workspace");
    trial.refuse_the_registry_geom()?;
    println!("ok: cargo refuses to package a crate against the registry's `geom`");
    trial.install_from_packages()?;
    println!("ok: the binary installed from the packages runs the main job");
    trial.install("from-git", |install| {
        install.args(["--locked", "--git", &trial.url(), CLI])
    })?;
    println!("ok: the binary installed from git runs the main job");
    for library in LIBRARIES {
        trial
            .depend_on(library)
            .with_context(|| format!("depending on {library} alone"))?;
        println!("ok: a project that depends on {library} alone runs its first example");
    }
    trial.install_with_pip()
}

struct Trial<'a> {
    root: &'a Path,
    clone: PathBuf,
}

impl Trial<'_> {
    fn cargo(&self, arguments: &str) -> Command {
        self.building(cargo(self.root, arguments))
    }

    /// All steps build unoptimised and in one folder, so that they share their dependencies.
    fn building(&self, mut command: Command) -> Command {
        command
            .current_dir(self.root)
            .env("MATURIN_PEP517_ARGS", "--profile dev")
            .env("CARGO_TARGET_DIR", self.root.join("target"))
            .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
        command.env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }

    fn url(&self) -> String {
        format!(
            "file:///{}",
            self.clone
                .to_string_lossy()
                .replace('\\', "/")
                .trim_start_matches('/')
        )
    }

    /// Installs from where `source` says, and runs the main job.
    fn install(&self, name: &str, source: impl FnOnce(&mut Command) -> &mut Command) -> Result<()> {
        output(source(
            self.cargo("install --quiet --debug --root")
                .arg(self.root.join(name)),
        ))?;
        let mut job = Command::new(self.root.join(name).join("bin/kcenter1d"));
        let printed = output(job.args(MAIN_JOB.split(' ')).current_dir(&self.clone))?;
        ensure!(
            printed.contains(MAIN_RADIUS),
            "the main job printed:\n{printed}"
        );
        Ok(())
    }

    /// Packaged alone, a crate asks the registry for `geom`, and that one lacks our marker feature.
    fn refuse_the_registry_geom(&self) -> Result<()> {
        let mut alone = self.cargo("package --no-verify --package subpath-hull");
        let outcome = alone.current_dir(&self.clone).output()?;
        let messages = String::from_utf8_lossy(&outcome.stderr);
        ensure!(
            !outcome.status.success() && messages.contains("not-the-registry-geom"),
            "packaging subpath-hull alone printed:\n{messages}"
        );
        Ok(())
    }

    /// The packages ask the registry for each other, so patches lead them to the unpacked ones.
    fn install_from_packages(&self) -> Result<()> {
        let unpack = |name: &str| {
            let package = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
            let archive = format!("target/package/{package}.crate");
            output(
                Command::new("tar")
                    .args(["-xzf", &archive])
                    .current_dir(self.root),
            )?;
            anyhow::Ok(self.root.join(package))
        };
        let patch = |name: &&str| {
            Ok(format!(
                "--config=patch.crates-io.{name}.path='{}'",
                unpack(name)?.display()
            ))
        };
        let patches = LIBRARIES
            .iter()
            .chain(&READERS)
            .map(patch)
            .collect::<Result<Vec<_>>>()?;
        let cli = unpack(CLI)?;
        self.install("from-packages", |install| {
            install.arg("--path").arg(cli).args(patches)
        })
    }

    /// Installs the Python package each way into an empty environment, and runs its README.
    fn install_with_pip(&self) -> Result<()> {
        let package = self.clone.join(PACKAGE);
        let tools = Environment::new(self.root.join("maturin"))?;
        output(tools.install().arg("maturin"))?;
        let make = |task: &str| {
            let mut maturin = self.building(tools.module(&format!("maturin {task}")));
            artifact(maturin.current_dir(&package), &self.root.join(task))
        };
        let sources: [(&str, OsString); 3] = [
            ("the wheel", make("build")?.into()),
            ("the source distribution", make("sdist")?.into()),
            (
                "git",
                format!("git+{}#subdirectory={PACKAGE}", self.url()).into(),
            ),
        ];
        for (name, source) in sources {
            let user = Environment::new(self.root.join("user"))?;
            output(
                self.building(user.install())
                    .arg("--no-cache-dir")
                    .arg(source),
            )?;
            let mut example = user.module("doctest");
            output(
                example
                    .arg(package.join("README.md"))
                    .current_dir(self.root),
            )?;
            println!("ok: the Python package installed from {name} runs its example");
        }
        Ok(())
    }

    fn depend_on(&self, library: &str) -> Result<()> {
        let project = self.root.join(format!("uses-{library}"));
        fs::create_dir_all(project.join("src"))?;
        let package = format!("[package]\nname = \"uses-{library}\"\nedition = \"2024\"\n");
        let dependency = format!(
            "[dependencies]\n{library} = {{ git = \"{}\" }}\n",
            self.url()
        );
        fs::write(project.join("Cargo.toml"), package + &dependency)?;
        let front_page = front_page(&self.clone.join("crates").join(library))?;
        fs::write(project.join("src/main.rs"), first_example(&front_page)?)?;

        output(self.cargo("run --quiet").current_dir(&project))?;
        let tree = output(
            self.cargo("tree --quiet --prefix none")
                .current_dir(&project),
        )?;
        let stray = tree.lines().find(|line| {
            line.split(' ')
                .next()
                .is_some_and(|name| CLI_ONLY.contains(&name))
        });
        ensure!(stray.is_none(), "it pulls in {}", stray.unwrap_or_default());
        Ok(())
    }
}

/// The comment at the top of a crate or, if there is none, its README.
fn front_page(folder: &Path) -> Result<String> {
    let source = fs::read_to_string(folder.join("src/lib.rs"))?;
    let comment = Vec::from_iter(source.lines().map_while(|line| line.strip_prefix("//!")));
    Ok(if comment.is_empty() {
        fs::read_to_string(folder.join("README.md"))?
    } else {
        comment.join("\n")
    })
}

/// The first example of a page, as a program.
fn first_example(page: &str) -> Result<String> {
    // In a README a bare fence may close a block of another language.
    let fence = if page.contains("```rust") {
        "```rust"
    } else {
        "```"
    };
    let page = page.lines().map(str::trim);
    let is_text = |line: &&str| !line.starts_with("```");
    let lines = page
        .skip_while(|&line| line != fence)
        .skip(1)
        .take_while(is_text);
    let lines: Vec<_> = lines
        .map(|line| line.strip_prefix("# ").unwrap_or(line))
        .collect();
    let last = lines.last().context("its front page has no example")?;
    let ending = if last.starts_with("Ok") {
        ".unwrap()"
    } else {
        ""
    };
    Ok(format!(
        "fn main() {{\n(|| {{\n{}\n}})(){ending};\n}}\n",
        lines.join("\n")
    ))
}
