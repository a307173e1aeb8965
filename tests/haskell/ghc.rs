//! Has GHC evaluate calls under demands. The cost is how often its coverage counters saw a named
//! function with a parameter entered.

use crate::common::{Run, Sandbox};

#[derive(Debug)]
pub struct Case {
    pub call: String,
    /// A pattern, so matching it forces just that much. `None` forces everything.
    pub demand: Option<String>,
    /// Ours; `None` if the call fails.
    pub cost: Option<u64>,
}

const DRIVER: &str = "
report :: (P.Int -> Bool) -> P.IO ()
report test = do
  Hpc.clearTix
  outcome <- E.try (E.evaluate (test 0))
  Hpc.Tix modules <- Hpc.examineTix
  P.putStrLn (case outcome of
    Left (E.SomeException _) -> \"fails\"
    Right False -> \"differs\"
    Right True -> P.unwords [P.show box P.++ \":\" P.++ P.show n | Hpc.TixModule \"MODULE\" _ _ ns <- modules, (box, n) <- P.zip [0 :: P.Int ..] ns, n P.> 0])
";

/// For each box of the counters, whether it is a function whose first equation has a parameter.
fn entries(text: &str, mix: &str) -> Vec<bool> {
    let lines = Vec::from_iter(text.lines());
    let boxes = mix[mix.find("[(").unwrap() + 2..].split("),(");
    boxes
        .map(|entry| {
            let (place, kind) = entry.split_once(',').unwrap();
            let numbers = Vec::from_iter(
                place
                    .split([':', '-'])
                    .map(|number| number.parse::<usize>().unwrap()),
            );
            let line = lines[numbers[0] - 1];
            let code = &line[numbers[1] - 1..if numbers[0] == numbers[2] {
                numbers[3]
            } else {
                line.len()
            }];
            let head = code
                .split(" = ")
                .next()
                .unwrap()
                .split(" | ")
                .next()
                .unwrap();
            (kind.starts_with("TopLevelBox") || kind.starts_with("LocalBox"))
                && !head.starts_with("deriving")
                && head.trim_end_matches(" =").contains(' ')
        })
        .collect()
}

/// The cases on which GHC has another value, or with `costs` another cost.
pub fn disagreements<'c>(
    module: &str,
    text: &str,
    cases: &'c [Case],
    costs: bool,
) -> Vec<(&'c Case, String)> {
    let sandbox = Sandbox::with(&format!("{module}.hs"), text);
    let mut main = format!(
        "{{-# LANGUAGE ExtendedDefaultRules #-}}\nimport qualified Prelude as P\nimport Prelude\nimport qualified Control.Exception as E\nimport qualified Trace.Hpc.Reflect as Hpc\nimport qualified Trace.Hpc.Tix as Hpc\nimport {module}\ndefault (Integer)\n{}main = do\n",
        DRIVER.replace("MODULE", module)
    );
    main.extend((0..cases.len()).map(|number| format!("  report case{number}\n")));
    for (number, Case { call, demand, .. }) in cases.iter().enumerate() {
        main += &match demand {
            Some(demand) => format!(
                "case{number} _ = case {call} of {{ whole@({demand}) -> whole `P.seq` True; _ -> False }}\n"
            ),
            None => format!("case{number} _ = P.length (P.show ({call})) P.> 0\n"),
        };
    }
    sandbox.write("Main.hs", main);
    let ghc =
        |args: &[&str]| Run::of(sandbox.command("ghc").args(["-O0", "-w"]).args(args)).succeeds();
    ghc(&["-fhpc", "Main.hs", "-o", "main"]);
    let entries = entries(text, &sandbox.read(&format!(".hpc/{module}.mix")));
    let output = Run::of(&mut sandbox.command(sandbox.path("main")))
        .succeeds()
        .stdout;
    assert_eq!(output.lines().count(), cases.len());
    let judged = cases.iter().zip(output.lines()).filter_map(|(case, line)| {
        let ticks = line
            .split(' ')
            .filter_map(|pair| pair.split_once(':'))
            .filter(|(at, _)| entries[at.parse::<usize>().unwrap()]);
        let cost: u64 = ticks.map(|(_, count)| count.parse::<u64>().unwrap()).sum();
        match (line, case.cost) {
            ("fails", None) => None,
            ("fails" | "differs", _) => Some((case, line.to_owned())),
            (_, ours) => (ours.is_none() || costs && ours != Some(cost))
                .then(|| (case, format!("costs {cost}"))),
        }
    });
    judged.collect()
}
