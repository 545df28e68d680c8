<?xml version="1.0" encoding="iso-8859-1"?>
<ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile"><ProfileBody>
<DeviceIdentity VendorID="0x0ABC" DeviceID="0x0042"/>
<ApplicationProcess><DeviceAccessPointList>
<DeviceAccessPointItem ID="D" ModuleIdentNumber="0x7" PhysicalSlots="0..4" FixedInSlots="0">
<ModuleInfo><Name TextId="N"/></ModuleInfo>
<UseableModules><ModuleItemRef ModuleItemTarget="H" AllowedInSlots="1"/>
<ModuleItemRef ModuleItemTarget="I"/><ModuleItemRef ModuleItemTarget="O" AllowedInSlots="2..3 4"/>
</UseableModules>
<VirtualSubmoduleList><VirtualSubmoduleItem SubmoduleIdentNumber="0x1"/></VirtualSubmoduleList>
<SystemDefinedSubmoduleList><InterfaceSubmoduleItem SubmoduleIdentNumber="0x2"/>
</SystemDefinedSubmoduleList></DeviceAccessPointItem></DeviceAccessPointList>
<ModuleList>
<ModuleItem ID="H" ModuleIdentNumber="0x10"><VirtualSubmoduleList>
<VirtualSubmoduleItem SubmoduleIdentNumber="0x1"><IOData>
<Input><DataItem DataType="Unsigned32"/></Input>
<Output><DataItem DataType="Integer16"/><DataItem DataType="Integer16"/></Output>
</IOData></VirtualSubmoduleItem></VirtualSubmoduleList></ModuleItem>
<ModuleItem ID="I" ModuleIdentNumber="0x20"><VirtualSubmoduleList>
<VirtualSubmoduleItem SubmoduleIdentNumber="0x1"><IOData>
<Input><DataItem DataType="OctetString" Length="16"/></Input>
</IOData></VirtualSubmoduleItem></VirtualSubmoduleList></ModuleItem>
<ModuleItem ID="O" ModuleIdentNumber="0x30"><UseableSubmodules>
<SubmoduleItemRef SubmoduleItemTarget="S" AllowedInSubslots="1..2"/></UseableSubmodules>
</ModuleItem></ModuleList>
<SubmoduleList><SubmoduleItem ID="S" SubmoduleIdentNumber="0x5"><IOData>
<Output><DataItem DataType="Unsigned64"/></Output></IOData></SubmoduleItem></SubmoduleList>
<ExternalTextList><PrimaryLanguage><Text TextId="N" Value="Ger&#228;t"/></PrimaryLanguage>
</ExternalTextList></ApplicationProcess></ProfileBody></ISO15745Profile>
