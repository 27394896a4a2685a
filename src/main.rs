use std::io::BufRead;
fn main() {
    for l in std::io::stdin().lock().lines() {
        let p: outlabel::solve::Problem = serde_json::from_str(&l.unwrap()).unwrap();
        let t = std::time::Instant::now();
        let a = outlabel::solve::solve(&p).unwrap();
        eprintln!("{:?} {} {} {:?}", t.elapsed(), a.status, a.solver, a.bound.map(|b| a.length / b));
        println!("{}", serde_json::to_string(&a).unwrap());
    }
}
