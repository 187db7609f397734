<!-- The head end pushes label 1001. Indexes are octet strings, so base64; AA== is "none". -->
<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
  <mplsOutSegmentTable>
    <mplsOutSegmentEntry>
      <mplsOutSegmentIndex>AQ==</mplsOutSegmentIndex>
      <mplsOutSegmentInterface>2</mplsOutSegmentInterface>
      <mplsOutSegmentTopLabel>1001</mplsOutSegmentTopLabel>
    </mplsOutSegmentEntry>
  </mplsOutSegmentTable>
  <mplsXCTable>
    <mplsXCEntry>
      <mplsXCIndex>AQ==</mplsXCIndex>
      <mplsXCInSegmentIndex>AA==</mplsXCInSegmentIndex>
      <mplsXCOutSegmentIndex>AQ==</mplsXCOutSegmentIndex>
      <mplsXCLspId>AAE=</mplsXCLspId>
      <mplsXCLabelStackIndex>AA==</mplsXCLabelStackIndex>
    </mplsXCEntry>
  </mplsXCTable>
</MPLS-LSR-STD-MIB>
