//! `Buffer` and `StreamBuffer`.

use wasm_bindgen::prelude::*;

use super::data::{optional_source, source};
use super::values::{self, Props, expected};
use super::{device, id, reply};
use crate::error::Result;
use crate::gl::Handle;
use crate::layout::Accessor;
use crate::resource::{BufferProps, BufferRange, ReadOptions, Streaming};

#[inline(never)]
fn buffer_props(data: &JsValue, props: &JsValue) -> Result<BufferProps> {
    if values::is_absent(props) {
        return Ok(BufferProps { data: optional_source(data)?, ..BufferProps::default() });
    }
    let props = Props::new("a buffer's props", props)?;
    Ok(BufferProps {
        byte_length: props.number("byteLength")?.or(props.number("bytes")?),
        offset: props.number_or_zero("offset")?,
        target: props.number("target")?,
        usage: props.number("usage")?,
        accessor: props.accessor()?,
        retain: props.flag("retain")?,
        data: optional_source(data)?,
    })
}

fn streaming(props: &JsValue) -> Result<Streaming> {
    let props = Props::new("a buffer's props", props)?;
    let (mode, count) = (props.get("mode")?, props.number("buffers")?);
    match (mode.as_string().as_deref(), count) {
        (_, Some(count @ (0 | 9..))) => refuse!(InvalidArgument, "buffers is {count}, but a ring has 1 to 8."),
        (Some("orphan"), _) => Ok(Streaming::Orphan),
        (Some("ring"), _) => Ok(Streaming::Ring(count.unwrap_or(3))),
        (_, Some(count)) if values::is_absent(&mode) => Ok(Streaming::Ring(count)),
        _ if values::is_absent(&mode) => Ok(Streaming::DEFAULT),
        _ => Err(expected("mode", "'orphan' or 'ring'", &mode)),
    }
}

#[wasm_bindgen]
pub fn buffer_create(context: f64, label: &str, data: &JsValue, props: &JsValue, stream: bool, adopt: u32) -> f64 {
    reply(|| {
        let streaming = stream.then(|| streaming(props)).transpose()?;
        let props = buffer_props(data, props).map_err(|error| error.about(format_args!("buffer \"{label}\"")))?;
        Ok(device(context)?.create_buffer(label, props, streaming, Handle(adopt))?.to_number())
    })
}

/// Returns the slot of the GL buffer that now holds the data.
#[wasm_bindgen]
pub fn buffer_set_data(context: f64, buffer: f64, data: &JsValue, props: &JsValue) -> u32 {
    reply(|| {
        let (props, mut device) = (buffer_props(data, props)?, device(context)?);
        device.set_data(id(buffer), props)?;
        Ok(device.buffers.get(id(buffer))?.handle().0)
    })
}

/// The `Field` in `pkg-template/buffer.ts`.
#[wasm_bindgen]
pub fn buffer_field(context: f64, buffer: f64, field: usize) -> u32 {
    reply(|| {
        let device = device(context)?;
        let buffer = device.buffers.get(id(buffer))?;
        Ok([buffer.handle().0, buffer.len, buffer.usage, buffer.target][field % 4])
    })
}

#[wasm_bindgen]
pub fn buffer_accessor(context: f64, buffer: f64) -> JsValue {
    reply(|| Ok(values::accessor_to_js(&device(context)?.buffers.get(id(buffer))?.accessor())))
}

#[wasm_bindgen]
pub fn buffer_set_accessor(context: f64, buffer: f64, accessor: &JsValue) {
    reply(|| {
        let accessor = values::accessor(accessor)?;
        device(context)?.set_accessor(id(buffer), accessor)
    });
}

/// The vertices that the buffer holds, or its single numbers.
#[wasm_bindgen]
pub fn buffer_count(context: f64, buffer: f64, accessor: &JsValue, vertices: bool) -> u32 {
    reply(|| {
        let (given, device) = (values::accessor(accessor)?, device(context)?);
        let buffer = device.buffers.get(id(buffer))?;
        let accessor = buffer.accessor().merged(&given);
        Ok(if vertices { accessor } else { Accessor { ty: accessor.ty, ..Accessor::default() } }
            .elements_in(buffer.len))
    })
}

#[wasm_bindgen]
pub fn buffer_reallocate(context: f64, buffer: f64, byte_length: &JsValue) -> bool {
    reply(|| device(context)?.reallocate(id(buffer), values::number("byteLength", byte_length)?))
}

#[wasm_bindgen]
pub fn buffer_sub_data(context: f64, buffer: f64, data: &JsValue, props: &JsValue) {
    reply(|| {
        let props = Props::new("subData's props", props)?;
        let (offset, first) = (props.number_or_zero("offset")?, props.number_or_zero("srcOffset")?);
        // luma.gl passes either name to WebGL's `length`, which counts elements.
        let count = props.number("byteLength")?.unwrap_or(props.number_or_zero("length")?);
        let data = source(data)?;
        device(context)?.sub_data(id(buffer), data, offset, first, count)
    });
}

#[wasm_bindgen]
pub fn buffer_copy_data(context: f64, buffer: f64, source: f64, props: &JsValue) {
    reply(|| {
        let props = Props::new("copyData's props", props)?;
        let from = BufferRange {
            buffer: id(source),
            offset: props.number_or_zero("readOffset")?,
            size: props.number("size")?,
        };
        let offset = props.number_or_zero("writeOffset")?;
        device(context)?.copy_data(id(buffer), from, offset)
    });
}

#[wasm_bindgen]
pub fn buffer_bind(context: f64, buffer: f64, props: &JsValue, bind: bool) {
    reply(|| {
        let props = Props::new("bind's props", props)?;
        let range =
            BufferRange { buffer: id(buffer), offset: props.number_or_zero("offset")?, size: props.number("size")? };
        let (target, index) = (props.number("target")?, props.number("index")?);
        device(context)?.bind_buffer(range, target, index, bind)
    });
}

/// Returns the array that was filled, or with `later`, the id of a read to poll.
#[wasm_bindgen]
pub fn buffer_get_data(context: f64, buffer: f64, into: &JsValue, props: &JsValue, later: bool) -> JsValue {
    reply(|| {
        let props = Props::new("getData's props", props)?;
        let options = ReadOptions {
            offset: props.number_or_zero("srcByteOffset")?,
            first: props.number_or_zero("dstOffset")?,
            count: props.number_or_zero("length")?,
            into: optional_source(into)?,
        };
        let (mut device, buffer) = (device(context)?, id(buffer));
        Ok(if later {
            device.start_read(buffer, &options)?.to_number().into()
        } else {
            device.get_data(buffer, &options)?.array
        })
    })
}

#[wasm_bindgen]
pub fn buffer_poll_read(context: f64, read: f64) -> JsValue {
    reply(|| Ok(device(context)?.poll_read(id(read))?.map(|bytes| bytes.array).unwrap_or_default()))
}
