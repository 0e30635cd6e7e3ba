pub fn run(_: &super::arguments::Find, _: bool) -> super::outcome::Status {
    todo!()
}
