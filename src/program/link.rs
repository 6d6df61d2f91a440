//! Compiling a program or wrapping one, and finding what it contains.

use std::rc::Rc;

use super::precision::with_default_precision;
use super::source_scan::{has_word, is_colorless, is_glsl_300};
use super::{Interface, Program};
use crate::error::{Code, Result};
use crate::gl::{Active, Disposal, Gpu, Handle, Kind, Link, ProgramSource};
use crate::spelling::is_slip;
use crate::store::{Id, Reach};

pub enum ProgramInput {
    Source(ProgramSource),
    /// What `start_link` returned for this source.
    Started(Handle, ProgramSource),
    /// The slot of a program linked elsewhere, which may be the one that it has.
    Linked(Handle),
}

/// The attributes of `earlier` keep their locations.
fn start(gpu: &Gpu, handle: Handle, source: &ProgramSource, earlier: &[Active]) -> Result<()> {
    if gpu.gl.is_lost() {
        return Ok(());
    }
    let amended = source.default_precision.then(|| with_default_precision(&source.fragment));
    let mut locations = Vec::new();
    for (name, location) in source.locations.iter().flatten() {
        // GL reports an error for a name that no input could have.
        if has_word(&source.vertex, name) && !name.starts_with("gl_") {
            locations.push((name.as_str(), *location));
        }
    }
    locations.extend(earlier.iter().filter_map(|attribute| Some((attribute.name.as_str(), attribute.location?))));
    gpu.gl.start_link(handle, source, amended.as_ref().unwrap_or(&source.fragment), &locations)
}

/// Makes a GL program and has it linked, without waiting for that.
pub fn start_link(gpu: &Gpu, source: &ProgramSource) -> Result<Handle> {
    if !source.varyings.is_empty() {
        gpu.caps.require_webgl2("transform feedback")?;
    }
    let handle = gpu.gl.create(Kind::Program, Handle::NULL)?;
    if let Err(error) = start(gpu, handle, source, &[]) {
        _ = gpu.dispose(Kind::Program, handle, Disposal::Delete);
        return Err(error);
    }
    Ok(handle)
}

impl Program {
    /// Gives it new shaders. They link into a new GL program, so that a failure leaves the old one working.
    pub(super) fn relink(&mut self, gpu: &Gpu, id: Id, input: ProgramInput) -> Result<()> {
        let old = (self.handle, self.owns_handle);
        let (handle, source) = match input {
            ProgramInput::Source(mut source) => {
                source.locations = source.locations.or_else(|| self.source.locations.clone());
                (start_link(gpu, &source)?, Some(source))
            }
            ProgramInput::Started(handle, source) => (handle, Some(source)),
            ProgramInput::Linked(handle) => (handle, None),
        };
        let new = (handle, source.is_some());
        let linked = source.as_ref().map_or(Ok(()), |source| self.finish_link(gpu, handle, source));
        let adopted = linked.and_then(|()| self.adopt(gpu, id, handle, source));
        if handle == old.0 {
            return adopted;
        }
        // Whichever GL program is now spare is left to its owner.
        let (kept, (spare, is_ours)) = if self.handle == handle { (new, old) } else { (old, new) };
        self.owns_handle = kept.1;
        adopted.and(gpu.dispose(Kind::Program, spare, if is_ours { Disposal::Delete } else { Disposal::Release }))
    }

    fn finish_link(&self, gpu: &Gpu, handle: Handle, source: &ProgramSource) -> Result<()> {
        if gpu.gl.is_lost() {
            return Ok(());
        }
        let label = &self.label;
        match gpu.gl.finish_link(handle)? {
            Link::Linked => Ok(()),
            // A loss in the middle of linking is no fault of the shaders. They are linked again on restoring.
            _ if gpu.gl.has_died()? => Ok(()),
            Link::CompileFailed { in_vertex_shader, log } => {
                let (stage, code) =
                    if in_vertex_shader { ("vertex", &source.vertex) } else { ("fragment", &source.fragment) };
                let why = match !gpu.caps.webgl2 && is_glsl_300(code) {
                    true => ". It is GLSL 300, but the context is WebGL 1. Make that with getContext('webgl2')",
                    false => "",
                };
                refuse!(
                    ShaderCompile,
                    "the {stage} shader of program \"{label}\" does not compile{why}:\n{}",
                    annotate(&log, code)
                )
            }
            Link::Failed { log } => refuse!(ProgramLink, "program \"{label}\" does not link: {log}"),
        }
    }

    /// A location in the shader wins over one that is bound, and a name that the shader lacks is ignored.
    fn check_locations(&self, source: &ProgramSource, attributes: &[Active]) -> Result<()> {
        let (label, chosen) = (&self.label, source.locations.as_deref().unwrap_or_default());
        for Active { name, location, .. } in attributes {
            let is_meant = |given: &str| is_slip(given, name) && !has_word(&source.vertex, given);
            match (chosen.iter().find(|(given, _)| given == name), *location) {
                (Some(&(_, wanted)), Some(location)) if location != wanted => refuse!(
                    InvalidLocation,
                    "locations has \"{name}\" at {wanted}, but the shader of program \"{label}\" has it at {location}. Leave one out."
                ),
                (None, _) => {
                    if let Some((given, _)) = chosen.iter().find(|(given, _)| is_meant(given)) {
                        warn!(
                            once for given,
                            UnknownOption,
                            "program \"{label}\" has no input \"{given}\", so that is ignored in locations. Did you mean \"{name}\"?"
                        );
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Reflects a linked GL program and makes it this program's. `source` is `None` if it was linked elsewhere.
    fn adopt(&mut self, gpu: &Gpu, id: Id, handle: Handle, source: Option<ProgramSource>) -> Result<()> {
        let reflected = if gpu.gl.is_lost() { None } else { gpu.gl.reflect(handle, gpu.caps.webgl2)? };
        let is_own = handle == self.handle;
        // The sources are all that can bring it back after a loss.
        let is_wrapped = source.is_none() && reflected.is_some() && !(is_own && self.owns_handle);
        let found = if is_wrapped { Some(gpu.gl.shader_sources(handle)?) } else { None };
        let linked = reflected.is_some();
        if !linked && !gpu.gl.has_died()? {
            refuse!(
                ProgramLink,
                "handle must be a program that was linked on this context. Call gl.linkProgram first, and check its status."
            );
        }
        if is_own && !linked {
            return Ok(());
        }
        let reflection = reflected.unwrap_or_default();
        source.as_ref().map_or(Ok(()), |source| self.check_locations(source, &reflection.attributes))?;
        self.source = match (source, found) {
            (Some(source), _) => source,
            (None, Some(mut source)) => {
                for varying in &reflection.varyings {
                    source.varyings.push(varying.name.clone());
                }
                source.interleaved = reflection.interleaved;
                source
            }
            (None, None) if is_own => self.source.clone(),
            (None, None) => ProgramSource::default(),
        };
        self.handle = handle;
        self.linked = linked;
        self.fault = None;
        self.interface = Rc::new(Interface::new(id, &reflection.attributes));
        self.reflection = reflection;
        self.reads_instance_id = has_word(&self.source.vertex, "gl_InstanceID");
        self.is_colorless = is_colorless(&self.source.fragment);
        gpu.clock.note(Reach::Plans);
        self.relocate_uniforms(gpu)
    }

    pub(super) fn restore(&mut self, gpu: &Gpu, id: Id) -> Result<()> {
        let handle = gpu.gl.create(Kind::Program, self.handle)?;
        self.owns_handle = true;
        let linked = if self.source.vertex.is_empty() {
            Err(error!(
                DataLost,
                "program \"{}\" was linked elsewhere and lost with the context. Give initialize() a new handle.",
                self.label
            ))
        } else {
            start(gpu, handle, &self.source, &self.reflection.attributes)
                .and_then(|()| self.finish_link(gpu, handle, &self.source))
        };
        match linked.and_then(|()| self.adopt(gpu, id, handle, Some(self.source.clone()))) {
            Ok(()) => {}
            Err(error) if error.code() == Code::Thrown => return Err(error),
            Err(fault) => self.fault = Some(fault),
        }
        Ok(())
    }
}

pub(super) fn decimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0u32, |number, &digit| number.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?))
}

/// Follows each message of a compiler log, such as `ERROR: 0:12: ...`, with the line that it is about.
fn annotate(log: &str, code: &str) -> String {
    let mut text = Vec::new();
    for message in log.as_bytes().split(|&byte| byte == b'\n').filter(|message| message.len() > 1) {
        text.extend_from_slice(message);
        text.push(b'\n');
        let digits = message.split(|&byte| byte == b':').nth(2).unwrap_or_default();
        let number = decimal(digits);
        let line =
            number.and_then(|number| code.as_bytes().split(|&byte| byte == b'\n').nth(number.checked_sub(1)? as usize));
        if let Some(line) = line {
            [b"  ", digits, b" | ", line, b"\n"].iter().for_each(|part| text.extend_from_slice(part));
        }
    }
    String::from_utf8(text).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::annotate;

    #[test]
    fn each_message_is_followed_by_its_line_when_there_is_one() {
        let log = "ERROR: 0:2: 'x' : undeclared\nERROR: 0:9: past the end\nERROR: too many\n\0";
        assert_eq!(
            annotate(log, "one\ny = x;"),
            "ERROR: 0:2: 'x' : undeclared\n  2 | y = x;\nERROR: 0:9: past the end\nERROR: too many\n"
        );
    }
}
