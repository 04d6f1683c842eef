<?xml version="1.0" encoding="UTF-8" ?>
<class name="KarstBuffer" inherits="RefCounted">
	<brief_description>A box of voxels.</brief_description>
	<description>
		A [KarstGeneratorScript] fills one, and a [KarstTool] copies and pastes them. Each voxel has a value in every channel. A new buffer has no voxels until you call [method create].
		A position outside the buffer, or a value that its channel cannot hold, is an error and changes nothing. Only one thread at a time may use a buffer.
	</description>
	<methods>
		<method name="clear">
			<return type="void" />
			<description>Fills every channel with air.</description>
		</method>
		<method name="copy_channel_from">
			<return type="void" />
			<param index="0" name="other" type="Variant" />
			<param index="1" name="channel" type="int" />
			<description>Copies a channel of another [KarstBuffer] of the same size.</description>
		</method>
		<method name="copy_channel_from_area">
			<return type="void" />
			<param index="0" name="other" type="Variant" />
			<param index="1" name="min" type="Vector3i" />
			<param index="2" name="max" type="Vector3i" />
			<param index="3" name="to" type="Vector3i" />
			<param index="4" name="channel" type="int" />
			<description>Copies the voxels of another [KarstBuffer] from [param min] up to but not including [param max], so that the first lands on [param to]. What lies outside either buffer is left out.</description>
		</method>
		<method name="create">
			<return type="void" />
			<param index="0" name="width" type="int" />
			<param index="1" name="height" type="int" />
			<param index="2" name="depth" type="int" />
			<description>Gives it a size, from 1 to 512 on each axis, and fills it with air.</description>
		</method>
		<method name="fill">
			<return type="void" />
			<param index="0" name="value" type="int" />
			<param index="1" name="channel" type="int" default="0" />
			<description>Sets every voxel of a channel. It takes no time and no memory.</description>
		</method>
		<method name="fill_area">
			<return type="void" />
			<param index="0" name="value" type="int" />
			<param index="1" name="min" type="Vector3i" />
			<param index="2" name="max" type="Vector3i" />
			<param index="3" name="channel" type="int" default="0" />
			<description>Sets the voxels from [param min] up to but not including [param max]. What lies outside the buffer is left out. It is far faster than a loop.</description>
		</method>
		<method name="fill_area_f">
			<return type="void" />
			<param index="0" name="value" type="float" />
			<param index="1" name="min" type="Vector3i" />
			<param index="2" name="max" type="Vector3i" />
			<param index="3" name="channel" type="int" default="1" />
			<description>As [method fill_area], for distances.</description>
		</method>
		<method name="fill_f">
			<return type="void" />
			<param index="0" name="value" type="float" />
			<param index="1" name="channel" type="int" default="1" />
			<description>As [method fill], for distances.</description>
		</method>
		<method name="get_channel_as_byte_array">
			<return type="PackedByteArray" />
			<param index="0" name="channel" type="int" />
			<description>All values of a channel, with x running fastest, then z, then y. A type has 2 bytes, a distance is a 32-bit float, a colour is red, green, blue and alpha, a material is four indices and then four weights that sum to 255, and data has 4 bytes.</description>
		</method>
		<method name="get_material_indices">
			<return type="Vector4i" />
			<param index="0" name="position" type="Vector3i" />
			<description>The four materials that a voxel blends.</description>
		</method>
		<method name="get_material_weights">
			<return type="Vector4" />
			<param index="0" name="position" type="Vector3i" />
			<description>Their weights, which sum to 1.</description>
		</method>
		<method name="get_size">
			<return type="Vector3i" />
			<description>How many voxels it has on each axis.</description>
		</method>
		<method name="get_voxel">
			<return type="int" />
			<param index="0" name="x" type="int" />
			<param index="1" name="y" type="int" />
			<param index="2" name="z" type="int" />
			<param index="3" name="channel" type="int" default="0" />
			<description>A value of any channel but [constant CHANNEL_SDF].</description>
		</method>
		<method name="get_voxel_f">
			<return type="float" />
			<param index="0" name="x" type="int" />
			<param index="1" name="y" type="int" />
			<param index="2" name="z" type="int" />
			<param index="3" name="channel" type="int" default="1" />
			<description>A distance.</description>
		</method>
		<method name="get_voxel_v">
			<return type="int" />
			<param index="0" name="position" type="Vector3i" />
			<param index="1" name="channel" type="int" default="0" />
			<description>As [method get_voxel].</description>
		</method>
		<method name="is_uniform">
			<return type="bool" />
			<param index="0" name="channel" type="int" />
			<description>Whether all voxels of a channel have one value.</description>
		</method>
		<method name="set_channel_from_byte_array">
			<return type="void" />
			<param index="0" name="channel" type="int" />
			<param index="1" name="bytes" type="PackedByteArray" />
			<description>The reverse of [method get_channel_as_byte_array].</description>
		</method>
		<method name="set_materials">
			<return type="void" />
			<param index="0" name="indices" type="Vector4i" />
			<param index="1" name="weights" type="Vector4" />
			<param index="2" name="position" type="Vector3i" />
			<description>Gives a voxel a blend of four materials. The weights may have any sum above 0.</description>
		</method>
		<method name="set_voxel">
			<return type="void" />
			<param index="0" name="value" type="int" />
			<param index="1" name="x" type="int" />
			<param index="2" name="y" type="int" />
			<param index="3" name="z" type="int" />
			<param index="4" name="channel" type="int" default="0" />
			<description>Sets a value of any channel but [constant CHANNEL_SDF].</description>
		</method>
		<method name="set_voxel_f">
			<return type="void" />
			<param index="0" name="value" type="float" />
			<param index="1" name="x" type="int" />
			<param index="2" name="y" type="int" />
			<param index="3" name="z" type="int" />
			<param index="4" name="channel" type="int" default="1" />
			<description>Sets a distance.</description>
		</method>
		<method name="set_voxel_v">
			<return type="void" />
			<param index="0" name="value" type="int" />
			<param index="1" name="position" type="Vector3i" />
			<param index="2" name="channel" type="int" default="0" />
			<description>As [method set_voxel].</description>
		</method>
	</methods>
	<constants>
		<constant name="CHANNEL_TYPE" value="0" enum="ChannelId">The type of a block, from 0 to 65,535. 0 is air.</constant>
		<constant name="CHANNEL_SDF" value="1" enum="ChannelId">The distance to the surface of smooth ground, in voxels. It is negative in the ground.</constant>
		<constant name="CHANNEL_COLOR" value="2" enum="ChannelId">A tint, as [method Color.to_rgba32] gives it. White changes nothing.</constant>
		<constant name="CHANNEL_MATERIAL" value="3" enum="ChannelId">The material of smooth ground, from 0 to 255. Of a blend, it reads the heaviest; see [method set_materials].</constant>
		<constant name="CHANNEL_DATA" value="5" enum="ChannelId">32 bits of your own.</constant>
		<constant name="CHANNEL_TYPE_BIT" value="1">[constant CHANNEL_TYPE] in a mask of channels.</constant>
		<constant name="CHANNEL_SDF_BIT" value="2">[constant CHANNEL_SDF] in a mask of channels.</constant>
		<constant name="CHANNEL_COLOR_BIT" value="4">[constant CHANNEL_COLOR] in a mask of channels.</constant>
		<constant name="CHANNEL_MATERIAL_BIT" value="8">[constant CHANNEL_MATERIAL] in a mask of channels.</constant>
		<constant name="CHANNEL_DATA_BIT" value="32">[constant CHANNEL_DATA] in a mask of channels.</constant>
		<constant name="ALL_CHANNELS_MASK" value="255">Every channel.</constant>
	</constants>
</class>
