//! Commands and flags. Those of a figure are declared with the figure itself.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use outlabel::{Figure, Format};

const EXAMPLES: &str = "Examples:
  outlabel draw countries.geojson --size 170mm -o world.pdf
  outlabel draw male.svg female.svg --size 170x230mm -o plate.pdf
  outlabel render heart.svg --placement contour -o heart.pdf
  outlabel render cities.csv --priority population --top 30 -o cities.pdf
  outlabel compare plant.svg animal.svg --parts organelles -o cells.svg
  outlabel preview figures/heart.toml
  outlabel build figures/*.toml
  outlabel check figures --golden golden";

const DRAW_EXAMPLES: &str = "Examples:
  outlabel draw states.geojson --size 85mm --short code -o states.pdf
  outlabel draw heart.svg --size 120x90mm --text-size 7..9pt -o heart.pdf
  outlabel draw male.svg female.svg --size 170x230mm -o plate.pdf";

const RENDER_EXAMPLES: &str = "Examples:
  outlabel render states.geojson -o states.svg -o states.png
  outlabel render world.geojson --where continent=Africa --label '{name} ({code})' -o africa.pdf
  outlabel render states.geojson --bbox -126,24,-66,50 --placement mixed -o atlas.png --scale 3
  outlabel render regions.json --image slide.png -o slide.svg";

const COMPARE_EXAMPLES: &str = "Examples:
  outlabel compare plant.svg animal.svg --caption Plant --caption Animal -o cells.pdf
  outlabel compare 1990.geojson 2000.geojson 2010.geojson --key code -o growth.svg";

/// Labeled maps and plates, with leaders that do not cross
#[derive(Parser)]
#[command(name = "outlabel", version, after_help = EXAMPLES, max_term_width = 120)]
pub enum Command {
    /// Draw the best figure that the page can hold
    #[command(about = "Draw the best figure that the page can hold", after_help = DRAW_EXAMPLES, args_override_self = true)]
    Draw {
        /// Map data, a table, a drawing or annotations. Several are pictures that share their labels
        #[arg(required = true, value_name = "INPUT")]
        inputs: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Draw one labeled figure
    #[command(about = "Draw one labeled figure", after_help = RENDER_EXAMPLES, args_override_self = true)]
    Render {
        /// Map data, a table, a drawing, annotations or a label image; - is standard input
        input: PathBuf,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Draw several pictures that share their labels
    #[command(about = "Draw several pictures that share their labels", after_help = COMPARE_EXAMPLES, args_override_self = true)]
    Compare {
        /// The pictures, in any format that `render` reads
        #[arg(required = true, num_args = 2.., value_name = "INPUT")]
        inputs: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Draw the figures that files describe
    Build {
        #[command(flatten)]
        batch: Batch,
    },
    /// Draw figures and compare them with golden images
    Check {
        #[command(flatten)]
        suite: Suite,
        #[command(flatten)]
        flags: CheckFlags,
    },
    /// Make figures keep the layouts in their golden images
    Pin {
        #[command(flatten)]
        suite: Suite,
    },
    /// Show what a file holds, and what would be guessed about it
    #[command(
        about = "Show what a file holds, and what would be guessed about it",
        args_override_self = true
    )]
    Inspect {
        /// Any file that `render` reads
        input: PathBuf,
        #[command(flatten)]
        figure: Box<Figure>,
    },
    /// Serve a page that follows a figure, in which labels are dragged
    Preview {
        /// A figure file; or a data file, beside which one is started
        #[arg(value_name = "FIGURE.toml")]
        file: PathBuf,
        /// The port on the loopback address. Default: any that is free
        #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
        port: u16,
    },
    /// Solve geometry alone: problems and answers as lines of JSON
    Solve {
        /// The problems; - is standard input
        file: PathBuf,
    },
    #[command(flatten)]
    Print(Print),
}

impl Command {
    /// The files that it works on, for messages.
    pub fn files(&self) -> Vec<String> {
        let paths = match self {
            Self::Draw { inputs, .. } | Self::Compare { inputs, .. } => inputs,
            Self::Build { batch } => &batch.figures,
            Self::Check { suite, .. } | Self::Pin { suite } => &suite.figures[..],
            Self::Render { input: file, .. }
            | Self::Inspect { input: file, .. }
            | Self::Preview { file, .. }
            | Self::Solve { file } => std::slice::from_ref(file),
            Self::Print(_) => &[],
        };
        paths
            .iter()
            .map(|path| path.display().to_string())
            .collect()
    }
}

#[derive(Subcommand)]
pub enum Print {
    /// Print the JSON Schema of figure files
    Schema,
    /// Print the man page
    Man,
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Drawn {
    /// A file to write: .svg, .png, .pdf, .tif, .jpg, .html, or .json for the layout; - is standard output; repeats
    #[arg(short, long = "output", id = "outputs", value_name = "FILE", required = true, value_parser = output)]
    pub outputs: Vec<PathBuf>,
    /// The format of standard output. Default: svg
    #[arg(long, value_name = "svg|png|pdf|tif|jpg|html|json")]
    pub format: Option<Format>,
    #[command(flatten)]
    pub figure: Figure,
}

fn output(path: &str) -> Result<PathBuf, &'static str> {
    (path == "-" || Format::of(path).is_ok())
        .then(|| path.into())
        .ok_or("end it in .svg, .png, .pdf, .tif, .jpg, .html or .json")
}

#[derive(Args)]
pub struct Batch {
    /// Figure files
    #[arg(required = true, value_name = "FIGURE.toml")]
    pub figures: Vec<PathBuf>,
    /// Figures drawn at once. Default: one for each core
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct Suite {
    /// Figure files, or folders that hold some
    #[arg(required = true, value_name = "FIGURE.toml|FOLDER")]
    pub figures: Vec<PathBuf>,
    /// The folder of golden images
    #[arg(long, value_name = "DIR")]
    pub golden: PathBuf,
    /// Only this figure or subfolder; repeats
    #[arg(long, value_name = "NAME")]
    pub only: Vec<String>,
}

#[derive(Args)]
pub struct CheckFlags {
    /// Accept what is drawn as golden
    #[arg(long)]
    pub update: bool,
    /// Remove the golden images that have no figure
    #[arg(long)]
    pub prune: bool,
    /// How far a pixel may differ, of 255. Default: 8
    #[arg(long, value_name = "N")]
    pub tolerance: Option<u8>,
    /// How many pixels may differ by more. Default: 0
    #[arg(long, value_name = "N")]
    pub pixel_budget: Option<usize>,
    /// Where the report goes. Default: DIR/failures
    #[arg(long, value_name = "DIR")]
    pub failures: Option<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    pub json: bool,
    /// Figures drawn at once. Default: one for each core
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}
