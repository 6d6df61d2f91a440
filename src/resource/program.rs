//! Programs: compiling or wrapping one, and what it was found to contain.

use std::rc::Rc;

use super::precision::with_default_precision;
use super::uniform::Uniforms;
use super::{Device, Id, Interface};
use crate::error::{Code, Error, Result};
use crate::gl::{Active, Handle, Kind, Link, ProgramSource, Reflection};

pub enum ProgramOrigin {
    Source(ProgramSource),
    /// The slot of a program linked elsewhere.
    Linked(Handle),
}

#[derive(Default)]
pub struct Program {
    pub label: String,
    pub handle: Handle,
    pub interface: Rc<Interface>,
    pub reflection: Reflection,
    /// Whether the shader can tell instances apart without an instanced attribute.
    pub reads_instance_id: bool,
    /// Why it cannot draw: it was made while the context was lost and then did not link, say.
    pub fault: Option<Error>,
    /// False until there has been a live context to link it on.
    pub linked: bool,
    pub(super) uniforms: Uniforms,
    source: ProgramSource,
}

impl Device {
    pub fn create_program(&mut self, label: &str, origin: ProgramOrigin) -> Result<Id> {
        let id = self.programs.insert(Program { label: label.into(), ..Program::default() });
        self.relink(id, origin).inspect_err(|_| _ = self.programs.remove(id)).map(|()| id)
    }

    /// Gives a program new shaders. They link into a new GL program, so that a failure leaves the old one working.
    pub fn relink(&mut self, id: Id, origin: ProgramOrigin) -> Result<()> {
        let old = self.programs.get(id)?.handle;
        if self.capturing_program() == Some(id) {
            refuse!(FeedbackState, "the program is capturing feedback. Call end() first.");
        }
        let (handle, source, own) = match origin {
            ProgramOrigin::Linked(handle) => (handle, ProgramSource::default(), false),
            ProgramOrigin::Source(source) => {
                if !source.varyings.is_empty() {
                    self.caps.require_webgl2("transform feedback")?;
                }
                (self.gl.create(Kind::Program, Handle::NULL)?, source, true)
            }
        };
        let linked = if own { self.link(id, handle, &source, &[]) } else { Ok(()) };
        let adopted = linked.and_then(|()| self.adopt(id, handle, source, own));
        // The user's own handle is never deleted for being refused, nor for being given twice.
        let spare = if self.programs.get(id)?.handle == handle { old } else { handle };
        adopted.and(self.dispose(Kind::Program, spare, own))
    }

    fn link(&self, id: Id, handle: Handle, source: &ProgramSource, earlier: &[Active]) -> Result<()> {
        if self.gl.is_lost() {
            return Ok(());
        }
        let label = &self.programs.get(id)?.label;
        let mut compiled = source.clone();
        if source.default_precision {
            compiled.fragment = with_default_precision(&source.fragment);
        }
        match self.gl.link(handle, &compiled, earlier)? {
            Link::Linked => Ok(()),
            // A loss in the middle of linking is no fault of the shaders. They are linked again on restoring.
            _ if self.gl.is_lost() => Ok(()),
            Link::CompileFailed(vertex, log) => {
                let (stage, code) = if vertex { ("vertex", &source.vertex) } else { ("fragment", &source.fragment) };
                refuse!(
                    ShaderCompile,
                    "the {stage} shader of program \"{label}\" does not compile:\n{}",
                    annotate(&log, code)
                )
            }
            Link::LinkFailed(log) => refuse!(ProgramLink, "program \"{label}\" does not link: {log}"),
        }
    }

    /// Reflects a linked GL program and makes it this program's.
    fn adopt(&mut self, id: Id, handle: Handle, mut source: ProgramSource, own: bool) -> Result<()> {
        let lost = self.gl.is_lost();
        let reflection = if lost { None } else { self.gl.reflect(handle, self.caps.webgl2)? };
        if reflection.is_none() && !self.gl.is_lost() {
            refuse!(ProgramLink, "handle must be a program that was linked on this context.");
        }
        let (linked, reflection) = (reflection.is_some(), reflection.unwrap_or_default());
        if !own && linked {
            // The sources are all that can bring it back after a loss.
            source = self.gl.shader_sources(handle)?;
            reflection.varyings.iter().for_each(|varying| source.varyings.push(varying.name.clone()));
            source.interleaved = reflection.interleaved;
        }
        let interface = Rc::new(Interface::new(&reflection.attributes));
        for array in self.arrays.ids() {
            let declared = &mut self.arrays.get_mut(array)?.declared;
            if declared.program == id {
                declared.interface = interface.clone();
            }
        }
        let program = self.programs.get_mut(id)?;
        program.reads_instance_id = source.vertex.as_bytes().windows(13).any(|word| word == b"gl_InstanceID");
        (program.handle, program.interface, program.reflection) = (handle, interface, reflection);
        (program.source, program.linked, program.fault) = (source, linked, None);
        self.replan_all();
        self.relocate_uniforms(id)
    }

    pub(super) fn restore_program(&mut self, id: Id) -> Result<()> {
        let program = self.programs.get(id)?;
        let (handle, source) = (self.gl.create(Kind::Program, program.handle)?, program.source.clone());
        let linked = if source.vertex.is_empty() {
            Err(error!(
                DataLost,
                "program \"{}\" was linked elsewhere and lost with the context. Give initialize() a new handle.",
                program.label
            ))
        } else {
            self.link(id, handle, &source, &program.reflection.attributes)
        };
        match linked {
            Ok(()) => self.adopt(id, handle, source, true),
            Err(error) if error.code() == Code::Thrown => Err(error),
            Err(fault) => self.programs.get_mut(id).map(|program| program.fault = Some(fault)),
        }
    }

    pub fn delete_program(&mut self, id: Id, delete: bool) -> Result<()> {
        let Some(mut program) = self.programs.remove(id) else { return Ok(()) };
        self.touch();
        program.uniforms.release_locations(&*self.gl);
        self.dispose(Kind::Program, program.handle, delete)
    }

    /// `gl.useProgram`, with the uniforms up to date.
    pub fn use_program(&mut self, id: Id) -> Result<()> {
        self.check_stored_uniforms(self.check_program(id)?, &[], &|_| false)?;
        self.begin();
        self.record_program(id, &[])?;
        self.submit()
    }

    #[inline]
    pub fn check_program(&self, id: Id) -> Result<&Program> {
        let program = self.programs.get(id)?;
        if let Some(fault) = &program.fault {
            return Err(fault.clone());
        }
        if self.capturing_program().is_some_and(|capturing| capturing != id) {
            refuse!(
                FeedbackState,
                "another program is capturing feedback. Call pause() or end() before using \"{}\".",
                program.label
            );
        }
        Ok(program)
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
