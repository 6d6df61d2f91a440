//! `Buffer` and `StreamBuffer`.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::{id, lock, owners};
use crate::bindings::accessor::{accessor, accessor_in, answer_accessor};
use crate::bindings::arguments::{Props, checked, number, written};
use crate::bindings::data::{optional_source, source};
use crate::bindings::reply;
use crate::buffer::{BufferProps, BufferRange, ReadOptions, Streaming};
use crate::data::Accessor;
use crate::draw::Owners;
use crate::error::Result;
use crate::gl::Handle;
use crate::protocol::BufferField;

fn buffer_props(data: &JsValue, props: Props) -> Result<BufferProps> {
    let mut read = BufferProps::default();
    // A stream is written every frame, with none.
    if props.is_given() {
        read.byte_length = props.number("byteLength").or(props.number("bytes"));
        read.offset = props.number_or_zero("offset");
        read.target = props.number("target");
        read.usage = props.number("usage");
        read.accessor = accessor_in(props, true);
        read.retain = props.flag("retain");
    }
    read.data = optional_source(data)?;
    Ok(read)
}

fn streaming(props: Props) -> Result<Streaming> {
    let is_ring = props.choice("mode", &["orphan", "ring"], "'orphan' or 'ring'").map(|place| place == 1);
    let buffers = props.number("buffers");
    checked()?;
    Streaming::new(is_ring, buffers)
}

#[wasm_bindgen]
pub fn buffer_create(
    context: f64,
    label: String,
    data: JsValue,
    props: Option<Object>,
    stream: bool,
    adopt: u32,
) -> f64 {
    reply(|| {
        let streaming = if stream { Some(streaming(Props::of(&props))?) } else { None };
        let uploaded_by_model = Props::of(&props).flag("_uploadedByModel") == Some(true);
        let mut props =
            buffer_props(&data, Props::of(&props)).map_err(|error| error.about(format_args!("buffer \"{label}\"")))?;
        props.uploaded_by_model = uploaded_by_model;
        let Owners { gpu, buffers, .. } = &mut *owners(context)?;
        Ok(buffers.create(gpu, label, props, streaming, Handle(adopt))?.to_number())
    })
}

/// Returns the slot of the GL buffer that now holds the data.
#[wasm_bindgen]
pub fn buffer_set_data(context: f64, buffer: f64, data: JsValue, props: Option<Object>) -> u32 {
    reply(|| {
        let (props, buffer) = (buffer_props(&data, Props::of(&props))?, id(buffer));
        let context = &mut *lock(context)?;
        context.change_buffer(buffer, |gpu, buffers| buffers.get_mut(buffer)?.set_data(gpu, props))?;
        Ok(context.owners.buffers.get(buffer)?.handle().0)
    })
}

/// Returns the slot of the GL buffer that now holds the data.
#[wasm_bindgen]
pub fn buffer_append(context: f64, buffer: f64, data: JsValue) -> u32 {
    reply(|| {
        let (data, buffer) = (source(&data)?, id(buffer));
        let context = &mut *lock(context)?;
        context.change_buffer(buffer, |gpu, buffers| buffers.append(gpu, buffer, data))?;
        Ok(context.owners.buffers.get(buffer)?.handle().0)
    })
}

#[wasm_bindgen]
pub fn buffer_field(context: f64, buffer: f64, field: u32) -> u32 {
    reply(|| {
        let owners = owners(context)?;
        let buffer = owners.buffers.get(id(buffer))?;
        Ok(match field.into() {
            BufferField::Slot => buffer.handle().0,
            BufferField::ByteLength => buffer.byte_length(),
            BufferField::Usage => buffer.usage(),
            BufferField::Target => buffer.target(),
        })
    })
}

#[wasm_bindgen]
pub fn buffer_accessor(context: f64, buffer: f64) -> usize {
    reply(|| Ok(answer_accessor(&owners(context)?.buffers.get(id(buffer))?.accessor())))
}

#[wasm_bindgen]
pub fn buffer_set_accessor(context: f64, buffer: f64, value: JsValue) {
    reply(|| {
        let accessor = accessor(&value);
        owners(context)?.buffers.get_mut(id(buffer))?.set_accessor(accessor);
        Ok(())
    });
}

/// The vertices that the buffer holds, or its single numbers.
#[wasm_bindgen]
pub fn buffer_count(context: f64, buffer: f64, value: JsValue, vertices: bool) -> u32 {
    reply(|| {
        let given = accessor(&value);
        let owners = owners(context)?;
        let buffer = owners.buffers.get(id(buffer))?;
        let mut accessor = buffer.accessor().merged(&given);
        if !vertices {
            accessor = Accessor { ty: accessor.ty, ..Accessor::default() };
        }
        Ok(if buffer.is_unfilled() { 0 } else { accessor.elements_in(buffer.byte_length()) })
    })
}

#[wasm_bindgen]
pub fn buffer_reallocate(context: f64, buffer: f64, byte_length: JsValue) -> bool {
    reply(|| {
        let (len, buffer) = (number("byteLength", &byte_length), id(buffer));
        lock(context)?.change_buffer(buffer, |gpu, buffers| buffers.get_mut(buffer)?.reallocate(gpu, len))
    })
}

#[wasm_bindgen]
pub fn buffer_resize(context: f64, buffer: f64, byte_length: JsValue) {
    reply(|| {
        let (len, buffer) = (number("byteLength", &byte_length), id(buffer));
        lock(context)?.change_buffer(buffer, |gpu, buffers| buffers.resize(gpu, buffer, len))
    });
}

#[wasm_bindgen]
pub fn buffer_sub_data(context: f64, buffer: f64, data: JsValue, offset: f64, first: f64, count: f64) {
    reply(|| {
        let offset = written("offset", offset)?.unwrap_or(0);
        let first = written("srcOffset", first)?.unwrap_or(0);
        let count = written("length", count)?.unwrap_or(0);
        let (data, buffer) = (source(&data)?, id(buffer));
        lock(context)?
            .change_buffer(buffer, |gpu, buffers| buffers.get_mut(buffer)?.sub_data(gpu, data, offset, first, count))
    });
}

#[wasm_bindgen]
pub fn buffer_copy_data(context: f64, buffer: f64, source: f64, props: JsValue) {
    reply(|| {
        let props = Props::new("copyData's props", &props);
        let from =
            BufferRange { buffer: id(source), offset: props.number_or_zero("readOffset"), size: props.number("size") };
        let offset = props.number_or_zero("writeOffset");
        let Owners { gpu, buffers, .. } = &mut *owners(context)?;
        buffers.copy_data(gpu, id(buffer), from, offset)
    });
}

#[wasm_bindgen]
pub fn buffer_bind(context: f64, buffer: f64, props: JsValue, bind: bool) {
    reply(|| {
        let props = Props::new("bind's props", &props);
        let range =
            BufferRange { buffer: id(buffer), offset: props.number_or_zero("offset"), size: props.number("size") };
        let (target, index) = (props.number("target"), props.number("index"));
        let Owners { gpu, buffers, .. } = &mut *owners(context)?;
        buffers.bind(gpu, range, bind, target, index)
    });
}

/// Returns the array that was filled, or with `later`, the id of a read to poll.
#[wasm_bindgen]
pub fn buffer_get_data(context: f64, buffer: f64, into: JsValue, props: JsValue, later: bool) -> JsValue {
    reply(|| {
        let props = Props::new("getData's props", &props);
        let options = ReadOptions {
            offset: props.number_or_zero("srcByteOffset"),
            first: props.number_or_zero("dstOffset"),
            count: props.number_or_zero("length"),
            into: optional_source(&into)?,
        };
        let Owners { gpu, buffers, .. } = &mut *owners(context)?;
        if later {
            return Ok(buffers.start_read(gpu, id(buffer), &options)?.to_number().into());
        }
        Ok(buffers.get(id(buffer))?.get_data(gpu, &options)?.array)
    })
}

#[wasm_bindgen]
pub fn buffer_poll_read(context: f64, read: f64) -> JsValue {
    reply(|| {
        let Owners { gpu, buffers, .. } = &mut *owners(context)?;
        Ok(buffers.poll_read(gpu, id(read))?.map(|bytes| bytes.array).unwrap_or_default())
    })
}
