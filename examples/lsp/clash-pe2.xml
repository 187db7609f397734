<!-- A second LSP: the tail end refuses, since the first one has label 1002. -->
<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
  <mplsInSegmentTable>
    <mplsInSegmentEntry>
      <mplsInSegmentIndex>Ag==</mplsInSegmentIndex>
      <mplsInSegmentInterface>0</mplsInSegmentInterface>
      <mplsInSegmentLabel>1002</mplsInSegmentLabel>
    </mplsInSegmentEntry>
  </mplsInSegmentTable>
  <mplsXCTable>
    <mplsXCEntry>
      <mplsXCIndex>Ag==</mplsXCIndex>
      <mplsXCInSegmentIndex>Ag==</mplsXCInSegmentIndex>
      <mplsXCOutSegmentIndex>AA==</mplsXCOutSegmentIndex>
      <mplsXCLspId>AAI=</mplsXCLspId>
      <mplsXCLabelStackIndex>AA==</mplsXCLabelStackIndex>
    </mplsXCEntry>
  </mplsXCTable>
</MPLS-LSR-STD-MIB>
