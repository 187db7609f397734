<!-- A second LSP: the head end pushes label 2001. -->
<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
  <mplsOutSegmentTable>
    <mplsOutSegmentEntry>
      <mplsOutSegmentIndex>Ag==</mplsOutSegmentIndex>
      <mplsOutSegmentInterface>2</mplsOutSegmentInterface>
      <mplsOutSegmentTopLabel>2001</mplsOutSegmentTopLabel>
    </mplsOutSegmentEntry>
  </mplsOutSegmentTable>
  <mplsXCTable>
    <mplsXCEntry>
      <mplsXCIndex>Ag==</mplsXCIndex>
      <mplsXCInSegmentIndex>AA==</mplsXCInSegmentIndex>
      <mplsXCOutSegmentIndex>Ag==</mplsXCOutSegmentIndex>
      <mplsXCLspId>AAI=</mplsXCLspId>
      <mplsXCLabelStackIndex>AA==</mplsXCLabelStackIndex>
    </mplsXCEntry>
  </mplsXCTable>
</MPLS-LSR-STD-MIB>
